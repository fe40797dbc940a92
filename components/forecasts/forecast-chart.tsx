import type { ReactNode } from "react";
import { Area, CartesianGrid, ComposedChart, Line, ReferenceLine, Tooltip, XAxis, YAxis } from "recharts";
import { weekdayName, weekdayOf } from "@/lib/service-date";
import { FIGURE_AXIS, Legend, STILL, tooltipOf, type Series, type Tip } from "../charts/chart-parts";
import { dateAxis, timeOf } from "../charts/date-axis";
import { day, figure, signed } from "../format";
import type { Forecast } from "./view";

const LINES = {
  sales: { name: "Sold", colour: "var(--ink)", shape: "line" },
  corrected: { name: "Demand, corrected for selling out", colour: "#d98a00", shape: "line" },
  tried: { name: "Forecast at the time", colour: "var(--accent)", shape: "dash" },
  unadjusted: { name: "Before adjustment", colour: "var(--soft)", shape: "dash" },
  expected: { name: "Forecast", colour: "var(--accent)", shape: "line" },
} satisfies Record<string, Series>;
const RANGE: Series = { name: "Range", colour: "color-mix(in srgb, var(--accent) 20%, transparent)" };
const EVENT: Series = { name: "Holiday or event", colour: "var(--good)", shape: "dot" };
const FEW_DAYS = 70;

type LineKey = keyof typeof LINES;
type Row = Partial<Record<LineKey, number>> & {
  date: string;
  range?: [number, number];
  event?: string;
  /** Where the event's dot goes. */
  marked?: number;
};

function rowsOf({ history, forecast }: Forecast): Row[] {
  const isCorrected = history.some(({ soldOut }) => soldOut);
  const isAdjusted = forecast.some(({ expected, unadjusted }) => expected !== unadjusted);
  return [
    ...history.map(({ date, sales, demand, event, tried }): Row => ({
      date,
      sales,
      ...(isCorrected && { corrected: demand }),
      ...(tried && { tried: tried.expected, range: [tried.low, tried.high] }),
      ...(event && { event, marked: sales }),
    })),
    ...forecast.map(({ date, expected, low, high, unadjusted, event }): Row => ({
      date,
      expected,
      range: [low, high],
      ...(isAdjusted && { unadjusted }),
      ...(event && { event: `${event.name}, ${signed(100 * (event.factor - 1))}%`, marked: expected }),
    })),
  ];
}

export function ForecastChart({
  forecast,
  onChoose,
}: {
  forecast: Forecast;
  onChoose: (date: string) => void;
}): ReactNode {
  const rows = rowsOf(forecast);
  if (rows.length === 0) return null;
  const keys = (Object.keys(LINES) as LineKey[]).filter((key) => rows.some((row) => key in row));
  const describe = (row: Row): Tip => ({
    title: `${weekdayName(weekdayOf(row.date))} ${day(row.date)}${row.event ? `: ${row.event}` : ""}`,
    lines: [
      ...keys.map((key) => key in row && { ...LINES[key], value: figure(row[key], 1) }),
      row.range !== undefined && { ...RANGE, value: row.range.map((end) => figure(end)).join("–") },
    ],
  });
  function choose(index: unknown): void {
    const row = rows[Number(index ?? NaN)];
    if (row?.expected !== undefined) onChoose(row.date);
  }
  return (
    <>
      <ComposedChart
        responsive
        width="100%"
        height={300}
        data={rows}
        title="History and forecast by date"
        margin={{ top: 8, right: 24 }}
        onClick={({ activeIndex }) => choose(activeIndex)}
      >
        <CartesianGrid vertical={false} />
        <XAxis {...dateAxis(rows.map(({ date }) => date))} />
        <YAxis {...FIGURE_AXIS} />
        <Tooltip {...tooltipOf(describe)} />
        <Area
          {...STILL}
          dataKey="range"
          stroke="none"
          fill={RANGE.colour}
          fillOpacity={1}
          activeDot={false}
        />
        {forecast.byTicket && (
          <ReferenceLine x={timeOf(forecast.byTicket.date)} stroke="var(--edge)" strokeWidth={2} />
        )}
        {keys.map((key) => (
          <Line
            key={key}
            {...STILL}
            dataKey={key}
            stroke={LINES[key].colour}
            strokeWidth={key === "expected" ? 2 : 1.5}
            strokeDasharray={LINES[key].shape === "dash" ? "4 3" : undefined}
            // Where nothing sold out, the sales must show and not the correction.
            zIndex={key === "corrected" ? 390 : undefined}
            dot={
              rows.length <= FEW_DAYS &&
              (key === "sales" || key === "expected") && { r: 1.5, fill: LINES[key].colour }
            }
          />
        ))}
        <Line
          {...STILL}
          dataKey="marked"
          stroke="none"
          activeDot={false}
          dot={{ r: 4.5, fill: EVENT.colour, stroke: "var(--card)" }}
        />
      </ComposedChart>
      <Legend series={[...keys.map((key) => LINES[key]), RANGE, rows.some(({ event }) => event) && EVENT]} />
    </>
  );
}
