import type { ReactNode } from "react";
import { usePlotArea, XAxis } from "recharts";
import type { Stop } from "@/lib/rail/network/line";
import { shortened } from "../format";
import { AXIS } from "./chart-parts";
import { labelledStops } from "./labelled-stops";

const LABEL_CHARACTERS = 18;
const LABEL_PITCH_PX = 15;
const FEW_STOPS = 7;

/** Stops at even spacing: stop k is at x = k. Rows give their place as `x`. */
export function StopAxis({
  stops,
  favoured = [],
}: {
  stops: readonly Stop[];
  favoured?: readonly number[];
}): ReactNode {
  const width = usePlotArea()?.width ?? 0;
  const labelled = labelledStops(
    stops.length,
    Math.ceil((LABEL_PITCH_PX * (stops.length - 1)) / Math.max(1, width)),
    favoured,
  );
  const names = stops.map(({ name }) => shortened(name, LABEL_CHARACTERS));
  const isSlanted = stops.length > FEW_STOPS;
  // A Chinese character is about as wide as two letters.
  const longest = Math.max(...names.map((name) => name.replace(/[\u2e80-\uffff]/g, "xx").length));
  return (
    <XAxis
      {...AXIS}
      tickLine
      type="number"
      dataKey="x"
      domain={[0, stops.length - 1]}
      ticks={stops.map((_, position) => position)}
      interval={0}
      tickFormatter={(position: number) => (labelled.has(position) ? names[position]! : "")}
      angle={isSlanted ? -55 : 0}
      textAnchor={isSlanted ? "end" : "middle"}
      height={isSlanted ? 22 + 5.6 * longest : 26}
      tick={{ width: 400 }}
    />
  );
}
