import type { ReactNode } from "react";
import {
  Bar,
  BarChart,
  CartesianGrid,
  ErrorBar,
  Rectangle,
  ReferenceLine,
  Tooltip,
  XAxis,
  YAxis,
  type BarShapeProps,
} from "recharts";
import { AXIS, FIGURE_AXIS, Legend, STILL, tooltipOf } from "../charts/chart-parts";
import { shortened } from "../format";
import { isMeasurable, MEASURES, rangeText, type Measure, type Range } from "./gain";

const MOST_BARS = 24;
const [GAIN, LOSS, UNSURE] = [
  { name: "Gain", colour: "var(--accent)" },
  { name: "Loss", colour: "var(--bad)" },
  { name: "Not measurable", colour: "var(--demand)" },
] as const;

interface Row extends Range {
  name: string;
}

/** Weeks stay in their order. Of many trains or stations, those with the largest effects are shown. */
export function GainChart({
  rows,
  measure,
  isOverTime,
}: {
  rows: Row[];
  measure: Measure;
  isOverTime: boolean;
}): ReactNode {
  const { name, show } = MEASURES[measure];
  const shown = isOverTime
    ? rows
    : rows
        .toSorted((a, b) => Math.abs(b.estimate) - Math.abs(a.estimate))
        .slice(0, MOST_BARS)
        .sort((a, b) => b.estimate - a.estimate);
  const kindOf = (row: Row): typeof GAIN | typeof LOSS | typeof UNSURE =>
    !isMeasurable(measure, row) ? UNSURE : row.estimate > 0 ? GAIN : LOSS;
  const isCrowded = shown.length > 8;
  return (
    <>
      <BarChart
        responsive
        width="100%"
        height={250}
        title={`${name} gained on first come`}
        data={shown.map((row) => ({ ...row, margin: row.high - row.estimate }))}
        margin={{ top: 8, right: 24 }}
      >
        <CartesianGrid vertical={false} />
        <XAxis
          {...AXIS}
          dataKey="name"
          interval={isOverTime ? "preserveStartEnd" : 0}
          tickFormatter={(text: string) => shortened(text, isCrowded ? 14 : 36)}
          {...(isCrowded && !isOverTime && { angle: -35, textAnchor: "end", height: 64 })}
        />
        <YAxis
          {...FIGURE_AXIS}
          width={72}
          niceTicks="adaptive"
          tickCount={5}
          tickFormatter={show}
          allowDecimals={measure === "loadFactor"}
        />
        <ReferenceLine y={0} stroke="var(--edge)" />
        <Tooltip
          cursor={{ fill: "var(--sunken)" }}
          {...tooltipOf((row: Row) => ({
            title: row.name,
            lines: [
              { name: "Estimate", value: show(row.estimate) },
              { name: "Range", value: rangeText(measure, row) ?? "none" },
            ],
          }))}
        />
        <Bar
          {...STILL}
          dataKey="estimate"
          maxBarSize={56}
          shape={(bar: BarShapeProps) => <Rectangle {...bar} fill={kindOf(bar.payload as Row).colour} />}
        >
          <ErrorBar {...STILL} dataKey="margin" stroke="var(--ink)" width={4} />
        </Bar>
      </BarChart>
      <div className="flex flex-wrap gap-x-4">
        <Legend
          series={[
            GAIN,
            LOSS,
            UNSURE,
            { name: "The range that should hold four times in five", colour: "var(--ink)", shape: "line" },
          ]}
        />
        {shown.length < rows.length && (
          <span className="caption">
            The {shown.length} largest of {rows.length}.
          </span>
        )}
      </div>
    </>
  );
}
