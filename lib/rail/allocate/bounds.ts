import { boundedProfile, type Bounds } from "@/lib/claims/bounded-profile";
import type { EatingRule } from "@/lib/claims/rules/rule";
import type { SpeedProfile } from "@/lib/claims/speed-profile";
import { zeros } from "@/lib/collections";
import { leastQuota, mostQuota } from "../limits/applied-limits";
import type { Planning } from "./planning";
import { ruleInputsOf } from "./rule-inputs";

/** Each ticket's range: up to its claim, unless a limit says otherwise. `floorSeats` are those that a station floor sets aside. */
export function boundsOf({ claims, limits }: Planning, floorSeats?: readonly number[] | null): Bounds {
  const [lowers, uppers] = [floorSeats ? [...floorSeats] : zeros(claims.length), [...claims]];
  for (const limit of limits.tickets) {
    const { ticket } = limit;
    lowers[ticket] = Math.max(lowers[ticket]!, leastQuota(limit));
    uppers[ticket] = Math.max(lowers[ticket], Math.min(claims[ticket]!, mostQuota(limit)));
  }
  return { lowers, uppers };
}

/** A rule's speeds on a train, within its tickets' limits. */
export function profileOf(
  planning: Planning,
  rule: EatingRule,
  floorSeats: readonly number[] | null,
): SpeedProfile {
  const profile = rule.profile(planning.claims, ruleInputsOf(planning));
  return planning.limits.tickets.length === 0 && !floorSeats
    ? profile
    : boundedProfile(profile, boundsOf(planning, floorSeats));
}
