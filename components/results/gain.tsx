import type { ReactNode } from "react";
import type { PastOutcome } from "@/lib/schemas/results/desk";
import { roughMoney, signed } from "../format";

type Gains = NonNullable<PastOutcome["gain"]>;
export type Measure = keyof Gains;
export type Range = Gains["passengers"];

/** `least` is the smallest gain that its format can show. */
export const MEASURES: Record<Measure, { name: string; least: number; show: (value: number) => string }> = {
  passengers: { name: "Passengers", least: 0.5, show: (value) => signed(Math.round(value)) },
  loadFactor: {
    name: "Load",
    least: 0.00005,
    show: (value) => `${signed(Number((100 * value).toFixed(2)), 2)} pts`,
  },
  revenue: { name: "Revenue", least: 0.5, show: (value) => `${value >= 0.5 ? "+" : ""}${roughMoney(value)}` },
};

/** A gain or a loss is measurable if its range leaves out none at all. */
export function isMeasurable(measure: Measure, { estimate, low, high }: Range): boolean {
  return (low > 0 || high < 0) && Math.abs(estimate) >= MEASURES[measure].least;
}

export function rangeText(measure: Measure, { low, high }: Range): string | undefined {
  const { show } = MEASURES[measure];
  return show(low) === show(high) ? undefined : `${show(low).replace(" pts", "")} to ${show(high)}`;
}

export function GainCell({
  measure,
  range,
}: {
  measure: Measure;
  range: Range | null | undefined;
}): ReactNode {
  if (!range) return "–";
  return (
    <>
      {isMeasurable(measure, range) ? (
        MEASURES[measure].show(range.estimate)
      ) : (
        <span className="text-soft">None measurable</span>
      )}
      <span className="caption block">{rangeText(measure, range)}</span>
    </>
  );
}
