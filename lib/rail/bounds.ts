import { boundedProfile, type Bounds } from "@/lib/claims/bounded-profile";
import type { EatingRule } from "@/lib/claims/rules/rule";
import type { SpeedProfile } from "@/lib/claims/speed-profile";
import { zeros } from "@/lib/collections";
import type { LimitedTicket, Limits, Planning } from "./comparison";
import { ruleInputsOf } from "./rule-inputs";

export function leastQuota({ min = 0, pin = 0, sold = 0 }: LimitedTicket): number {
  return Math.max(min, pin, sold);
}

export function mostQuota({ max = Infinity, pin = Infinity, closed }: LimitedTicket): number {
  return closed ? 0 : Math.min(max, pin);
}

/** By segment, the seats that quotas may take. */
export function seatsForQuotas({ sellable, heldBack }: Limits): number[] {
  return sellable.map((seats, segment) => seats - heldBack[segment]!);
}

/** Each ticket's range: up to its claim, unless a limit says otherwise. */
export function boundsOf({ claims, limits }: Planning): Bounds {
  const [lowers, uppers] = [zeros(claims.length), [...claims]];
  for (const limit of limits.tickets) {
    const { ticket } = limit;
    lowers[ticket] = leastQuota(limit);
    uppers[ticket] = Math.max(lowers[ticket], Math.min(claims[ticket]!, mostQuota(limit)));
  }
  return { lowers, uppers };
}

/** A rule's speeds on a train, within its tickets' limits. */
export function profileOf(planning: Planning, rule: EatingRule): SpeedProfile {
  const profile = rule.profile(planning.claims, ruleInputsOf(planning));
  return planning.limits.tickets.length === 0 ? profile : boundedProfile(profile, boundsOf(planning));
}
