import { LEAST_DIFFERENCE } from "@/lib/demand/sales/against-first-come";
import type { CauseKind } from "@/lib/demand/standing/causes";
import type { StandingSummary } from "@/lib/schemas/results/desk";
import { roughMoney, signed } from "../format";
import type { Tone } from "../ui/notice";

export const CAUSE_LOOKS: Record<CauseKind, [label: string, tone: Tone]> = {
  cancelled: ["Cancelled", "bad"],
  oversold: ["Oversold", "bad"],
  strays: ["Stray tickets", "bad"],
  unplanned: ["Cannot be planned", "bad"],
  silent: ["No bookings arrive", "bad"],
  waiting: ["Plan waits", "info"],
  cut: ["Cut to fit", "warn"],
  lapsed: ["Ceilings lapsed", "warn"],
  filling: ["Filling up", "warn"],
  fast: ["Selling fast", "warn"],
  slow: ["Selling slowly", "info"],
  stale: ["Stale plan", "warn"],
  "no-plan": ["No plan", "plain"],
  crowded: ["Crowded", "plain"],
};

/** What the main action would change, losses included. */
export function gainsOf({ passengersToGain, revenueToGain, loadToGain }: StandingSummary): string[] {
  const revenue = Math.round(revenueToGain ?? 0);
  const changes = [
    passengersToGain !== 0 &&
      `${signed(passengersToGain)} ${Math.abs(passengersToGain) === 1 ? "passenger" : "passengers"}`,
    revenue !== 0 && `${revenue > 0 ? "+" : ""}${roughMoney(revenue)} revenue`,
    passengersToGain <= 0 &&
      loadToGain >= LEAST_DIFFERENCE &&
      `${signed(100 * loadToGain, 1)} points of load`,
  ].filter((change) => change !== false);
  return changes.length > 0 ? changes : ["Nothing"];
}
