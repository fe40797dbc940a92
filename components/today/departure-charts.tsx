import type { ReactNode } from "react";
import { Area, CartesianGrid, ComposedChart, Line, Tooltip, XAxis, YAxis } from "recharts";
import { segmentName } from "@/lib/rail/network/line";
import { counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { AXIS, FIGURE_AXIS, Legend, STILL, tooltipOf, type Series } from "../charts/chart-parts";
import { StopAxis } from "../charts/stop-axis";
import { figure } from "../format";

type Detail = OutputOf<"getDeparture">;

const HEIGHT = 290;
const PACE_SERIES: Series[] = [
  { name: "Booked", colour: "var(--accent)", shape: "line" },
  { name: "Expected", colour: "var(--soft)", shape: "dash" },
  { name: "Usual range", colour: "var(--demand)" },
];
const SEAT_SERIES = [
  { key: "sold", name: "Sold", colour: "var(--accent)" },
  { key: "oversold", name: "Oversold", colour: "var(--bad)" },
  { key: "kept", name: "Kept by quotas", colour: "#e69f00" },
  { key: "free", name: "Free", colour: "var(--demand)" },
] as const;

export function PaceChart({ pace }: Detail): ReactNode {
  const points = pace.filter(({ booked }) => booked !== null).length;
  return (
    <>
      <ComposedChart
        responsive
        width="100%"
        height={HEIGHT}
        data={pace}
        title="Bookings against those expected"
        margin={{ top: 8, right: 16, bottom: 16 }}
      >
        <CartesianGrid vertical={false} />
        <XAxis
          {...AXIS}
          type="number"
          reversed
          dataKey="daysBefore"
          domain={["dataMin", "dataMax"]}
          ticks={[42, 28, 21, 14, 7, 3, 0]}
          label={{ value: "Days before departure", position: "bottom", offset: 0 }}
        />
        <YAxis {...FIGURE_AXIS} />
        <Area
          {...STILL}
          dataKey={({ low, high }: Detail["pace"][number]) => [low, high]}
          stroke="none"
          fill="var(--demand)"
          activeDot={false}
        />
        <Line {...STILL} dataKey="expected" stroke="var(--soft)" strokeDasharray="5 4" dot={false} />
        <Line
          {...STILL}
          dataKey="booked"
          stroke="var(--accent)"
          strokeWidth={2.5}
          dot={points === 1 && { r: 4, fill: "var(--accent)" }}
        />
        <Tooltip
          {...tooltipOf(({ daysBefore, expected, low, high, booked }: Detail["pace"][number]) => ({
            title: daysBefore < 0 ? "At departure" : `${counted(daysBefore, "day")} before`,
            lines: [
              booked !== null && { name: "Booked", value: figure(booked) },
              { name: "Expected", value: `${figure(expected)} (${figure(low)}–${figure(high)})` },
            ],
          }))}
        />
      </ComposedChart>
      <Legend series={PACE_SERIES} />
    </>
  );
}

export function SeatsChart({ stops, segments }: Detail): ReactNode {
  const series = SEAT_SERIES.filter(
    ({ key }) => key !== "oversold" || segments.some(({ oversold }) => oversold > 0),
  );
  // Each segment has a point at either end, so that it is drawn flat between its stops.
  const rows = segments.flatMap((seats, segment) =>
    [0.001, 0.999].map((offset) => ({
      ...seats,
      sold: seats.sold - seats.oversold,
      x: segment + offset,
      segment,
    })),
  );
  return (
    <>
      <ComposedChart
        responsive
        width="100%"
        height={HEIGHT}
        data={rows}
        title="Seats on each segment"
        margin={{ top: 8, right: stops.length > 7 ? 12 : 50, left: 16 }}
      >
        <CartesianGrid vertical={false} />
        <StopAxis stops={stops} favoured={[]} />
        <YAxis {...FIGURE_AXIS} />
        {series.map(({ key, colour }) => (
          <Area
            key={key}
            {...STILL}
            dataKey={key}
            stackId="seats"
            stroke="none"
            fill={colour}
            fillOpacity={0.85}
            activeDot={false}
          />
        ))}
        <Line
          {...STILL}
          dataKey="demand"
          stroke="var(--ink)"
          strokeDasharray="5 4"
          dot={false}
          activeDot={false}
        />
        <Tooltip
          {...tooltipOf((row: (typeof rows)[number]) => ({
            title: segmentName(stops, row.segment),
            lines: [
              ...series.map(({ key, ...own }) => ({ ...own, value: figure(segments[row.segment]![key]) })),
              { name: "Expected demand", value: figure(row.demand) },
            ],
          }))}
        />
      </ComposedChart>
      <Legend series={[...series, { name: "Expected demand", colour: "var(--ink)", shape: "dash" }]} />
    </>
  );
}
