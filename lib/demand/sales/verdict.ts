import type { Aim } from "@/lib/rail/policy/aims";
import { LEAST_DIFFERENCE } from "./against-first-come";
import type { Sales } from "./likely-sales";

type Judged = Pick<Sales, "passengers" | "loadFactor" | "revenue" | "worstStation">;

const MEASURES: Record<Aim, (sales: Judged) => number> = {
  load: ({ loadFactor }) => loadFactor ?? 0,
  passengers: ({ passengers }) => passengers,
  revenue: ({ revenue }) => revenue ?? 0,
  fair: ({ worstStation }) => worstStation?.served ?? 0,
};

/** The index of the sales that serve an aim best, or -1 if none is clearly better than first come. To be fair, they must not carry fewer. */
export function bestFor(aim: Aim, all: readonly Judged[], firstCome: Judged): number {
  const scores = all.map((sales) =>
    aim === "fair" && sales.passengers < (1 - LEAST_DIFFERENCE) * firstCome.passengers
      ? 0
      : MEASURES[aim](sales),
  );
  const best = Math.max(...scores);
  return best > (1 + LEAST_DIFFERENCE) * MEASURES[aim](firstCome) ? scores.indexOf(best) : -1;
}
