import { memo, type ReactNode } from "react";
import { Area, CartesianGrid, ComposedChart, Line, ReferenceArea, Tooltip, YAxis } from "recharts";
import { indexesWhere } from "@/lib/collections";
import type { Planning } from "@/lib/rail/allocate/planning";
import { seatsForQuotas } from "@/lib/rail/limits/applied-limits";
import { segmentName } from "@/lib/rail/network/line";
import { figure } from "../format";
import { FIGURE_AXIS, Legend, STILL, tooltipOf, type Series } from "./chart-parts";
import { StopAxis } from "./stop-axis";

export interface Loading extends Series {
  loads: number[];
}

interface Props {
  planning: Planning;
  loadings: Loading[];
  /** Its full segments are marked. */
  focus: Loading;
  /** Draws the one loading as a filling area. */
  isFilled?: boolean;
  height?: number;
}

const FULL = "light-dark(#f6c9c4, #6b302c)";

/** Demand and allocated seats on each segment, against the seats that it has. */
export const LineDiagram = memo(function LineDiagram({
  planning,
  loadings,
  focus,
  isFilled = false,
  height = 330,
}: Props): ReactNode {
  const { stops, seats, claimLoads } = planning;
  const ceilings = seatsForQuotas(planning.limits);
  const full = indexesWhere(
    ceilings,
    (ceiling, segment) => focus.loads[segment]! >= ceiling - 1e-6 && claimLoads[segment]! > 0,
  );
  const demand: Loading = { name: "Demand", colour: "var(--demand)", loads: claimLoads };
  const bounds: Loading[] = [{ name: "Seats", colour: "var(--ink)", shape: "dash", loads: seats }];
  if (ceilings.some((ceiling, segment) => ceiling !== seats[segment]))
    bounds.push({ name: "Open to quotas", colour: "var(--soft)", shape: "dash", loads: ceilings });
  const lines = loadings.map((loading): Loading => ({ ...loading, shape: isFilled ? "box" : "line" }));
  // Each segment has a point at either end, so that the pointer finds the segment that it is over.
  const rows = seats.flatMap((_, segment) =>
    [0.001, 0.999].map((offset) => ({ x: segment + offset, segment })),
  );
  const draw = ({
    loads,
  }: Loading): { dataKey: (row: (typeof rows)[number]) => number; activeDot: false; dot: false } => ({
    ...STILL,
    dataKey: ({ segment }) => loads[segment]!,
    activeDot: false,
    dot: false,
  });
  return (
    <>
      <ComposedChart
        responsive
        width="100%"
        height={height}
        data={rows}
        title="Load on each segment"
        margin={{ top: 8, right: stops.length > 7 ? 12 : 50, left: 16 }}
      >
        <CartesianGrid vertical={false} />
        <StopAxis stops={stops} favoured={full.flatMap((segment) => [segment, segment + 1])} />
        <YAxis {...FIGURE_AXIS} />
        {full.map((segment) => (
          <ReferenceArea
            key={segment}
            x1={segment}
            x2={segment + 1}
            fill={FULL}
            fillOpacity={0.55}
            zIndex={-50}
          />
        ))}
        <Area {...draw(demand)} stroke="none" fill={demand.colour} fillOpacity={0.75} />
        {/* Each line is thinner than the one under it, so that those which coincide can all be seen. */}
        {lines.map((line, layer) =>
          isFilled ? (
            <Area key={line.name} {...draw(line)} stroke="none" fill={line.colour} fillOpacity={0.6} />
          ) : (
            <Line
              key={line.name}
              {...draw(line)}
              stroke={line.colour}
              strokeWidth={1.5 + Math.min(3, 9 / lines.length) * (lines.length - 1 - layer)}
            />
          ),
        )}
        {bounds.map((bound) => (
          <Line key={bound.name} {...draw(bound)} stroke={bound.colour} strokeDasharray="5 4" zIndex={450} />
        ))}
        <Tooltip
          {...tooltipOf(({ segment }: (typeof rows)[number]) => ({
            title: segmentName(stops, segment),
            lines: [demand, ...bounds, ...lines].map((item) => ({
              ...item,
              value: figure(item.loads[segment]),
            })),
          }))}
        />
      </ComposedChart>
      <Legend
        series={[
          demand,
          ...bounds,
          ...lines,
          full.length > 0 && {
            name: loadings.length > 1 ? `Bottleneck: full under ${focus.name}` : "Bottleneck: full",
            colour: FULL,
          },
        ]}
      />
    </>
  );
});
