import { RULE_IDS, RULES, type RuleId } from "@/lib/claims/rules/registry";
import { unique } from "@/lib/collections";
import { daysBeforeFor, type BookingCurve } from "@/lib/rail/booking-curve";
import { FIRST_COME, FIRST_COME_NAME, lastingSettings, sharedSettings, type Policy } from "@/lib/rail/policy";
import type { PlanSettings } from "@/lib/rail/settings";
import { AIMS, type Aim, type TrainHistory } from "./vocabulary";

export interface Candidate extends Policy {
  id: string;
  name: string;
}

/** The shares of requests that have come by an early, a usual and a late release. */
const RELEASES = { early: 0.6, usual: 0.7, late: 0.8 };
const HELD_BACK = 0.1;
/** A short trip covers at most this part of the route. */
const SHORT_TRIP = 1 / 4;

const BY_RISK: Record<Aim, RuleId> = {
  load: "expected-load",
  passengers: "max-passengers",
  revenue: "expected-revenue",
};

/** First come; every rule, rigid and with pool and release; and more ways to run the rules that serve the aim. */
export function candidatesFor(
  { stops, settings, own }: TrainHistory,
  aim: Aim,
  curve: BookingCurve,
): Candidate[] {
  const shared = sharedSettings(settings);
  const release = (when: keyof typeof RELEASES): PlanSettings => ({
    releaseDays: daysBeforeFor(curve, RELEASES[when]),
  });
  const candidate = (rule: RuleId, suffix: string, how: string, changes: PlanSettings): Candidate => ({
    id: rule + suffix,
    name: `${RULES[rule].name}, ${how}`,
    rule,
    settings: { ...shared, ...changes },
  });
  const longOnly = { poolOnly: { maxSegments: Math.max(1, Math.floor((stops.length - 1) * SHORT_TRIP)) } };
  return [
    {
      id: "first-come",
      name: FIRST_COME_NAME,
      ...FIRST_COME,
      settings: { ...shared, ...FIRST_COME.settings },
    },
    ...(own
      ? [{ id: "own", name: "Your own policy", rule: own.rule, settings: lastingSettings(own.settings) }]
      : []),
    ...RULE_IDS.flatMap((rule) => [
      candidate(rule, "", "rigid", { rigid: true }),
      candidate(rule, "+pool", "pool and release", release("usual")),
    ]),
    ...unique([AIMS[aim].optimum, BY_RISK[aim]]).flatMap((rule) => [
      candidate(rule, "+early", "pool and early release", release("early")),
      candidate(rule, "+late", "pool and late release", release("late")),
      candidate(rule, "+kept", "pool and no release", {}),
      candidate(rule, "+held", "larger pool and late release", { poolShare: HELD_BACK, ...release("late") }),
      candidate(rule, "+long", "quotas for long trips only", { ...longOnly, ...release("usual") }),
    ]),
  ];
}
