import { listed } from "@/lib/text";
import type { CutReason } from "./fit-controls";

const CHANGES: Partial<Record<CutReason, string>> = {
  stops: "stops",

  seats: "seats",
  limits: "limits",
  sales: "sales",
};

/** Why what is on sale differs from a plan, in a sentence or two. Empty if it does not. */
export function describeCuts(cuts: readonly CutReason[]): string {
  const changes = cuts.flatMap((reason) => CHANGES[reason] ?? []);
  return [
    changes.length > 0 && `What is on sale has been cut from its plan to fit today's ${listed(changes)}.`,
    cuts.includes("outrun") && "Its plan came back after the sale had moved on, so only the limits hold.",
    cuts.includes("lapsed") && "Its ceilings have lapsed, since the bookings behind them are too old.",
  ]
    .filter(Boolean)
    .join(" ");
}
