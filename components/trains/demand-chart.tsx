import type { ReactNode } from "react";
import { CartesianGrid, Line, LineChart, ReferenceLine, Tooltip, XAxis, YAxis } from "recharts";
import { toUtcDate, weekdayName, weekdayOf } from "@/lib/service-date";
import type { OutputOf } from "../api/client";
import { FIGURE_AXIS, Legend, STILL, tooltipOf, type Series } from "../charts/chart-parts";
import { dateAxis } from "../charts/date-axis";
import { day, figure } from "../format";

type Day = OutputOf<"getDemandOverTime">["days"][number];

const SERIES: (Series & { key: Exclude<keyof Day, "date"> })[] = [
  { key: "passengers", name: "Passengers", colour: "var(--accent)", shape: "line" },
  { key: "peakLoad", name: "Load on the busiest segment", colour: "#d98a00", shape: "line" },
  { key: "seats", name: "Seats", colour: "var(--ink)", shape: "dash" },
];
const FEW_DAYS = 62;

interface Props {
  days: Day[];
  isOneTicket: boolean;
  chosen: string | undefined;
  onChoose: (date: string) => void;
}

export function DemandChart({ days, isOneTicket, chosen, onChoose }: Props): ReactNode {
  const series = isOneTicket ? SERIES.slice(0, 1) : SERIES;
  return (
    <>
      <LineChart
        responsive
        width="100%"
        height={260}
        data={days}
        title="Demand by date"
        margin={{ top: 8, right: 24 }}
        onClick={({ activeIndex }) => activeIndex && onChoose(days[Number(activeIndex)]!.date)}
      >
        <CartesianGrid vertical={false} />
        <XAxis {...dateAxis(days.map(({ date }) => date))} />
        <YAxis {...FIGURE_AXIS} />
        <Tooltip
          {...tooltipOf((row: Day) => ({
            title: `${weekdayName(weekdayOf(row.date))} ${day(row.date)}`,
            lines: series.map((item) => ({ ...item, value: figure(row[item.key], 1) })),
          }))}
        />
        {chosen && <ReferenceLine x={toUtcDate(chosen).getTime()} stroke="var(--edge)" strokeWidth={2} />}
        {series.map(({ key, colour, shape }) => (
          <Line
            key={key}
            {...STILL}
            dataKey={key}
            type={key === "seats" ? "step" : "linear"}
            stroke={colour}
            strokeWidth={1.5}
            strokeDasharray={shape === "dash" ? "5 4" : undefined}
            dot={days.length <= FEW_DAYS && key !== "seats" && { r: 2, fill: colour }}
          />
        ))}
      </LineChart>
      <Legend series={series} />
    </>
  );
}
