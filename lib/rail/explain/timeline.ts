import { RULES } from "@/lib/claims/rules/registry";
import { momentAt } from "@/lib/claims/speed-profile";
import { allocationAt } from "@/lib/claims/trace";
import type { Allocation } from "../allocate/allocation";
import { profileOf } from "../allocate/bounds";
import type { Planning } from "../allocate/planning";
import { planningUnder } from "../allocate/claims-under";

/**
 * Replays an outcome: a function from a time, 0 to 1, to each ticket's unrounded amount by then. Tickets start
 * at their minimums. Null for the rules that optimise, which have no timeline.
 */
export function timelineOf(planning: Planning, outcome: Allocation): ((time: number) => number[]) | null {
  const rule = RULES[outcome.rule];
  if (!("profile" in rule)) return null;
  const profile = profileOf(planningUnder(planning, rule), rule, outcome.floorSeats);
  return (time) => allocationAt(profile, outcome.exact, momentAt(profile, Math.max(0, time)));
}
