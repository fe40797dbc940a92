import { RULE_IDS, RULES, type RuleId } from "@/lib/claims/rules/registry";
import { daysBeforeFor, type BookingCurve } from "@/lib/rail/booking-curve";
import { FIRST_COME, FIRST_COME_NAME, lastingSettings, type Policy } from "@/lib/rail/policy";
import type { PlanSettings } from "@/lib/rail/settings";
import { AIMS, type Aim, type TrainHistory } from "./vocabulary";

export interface Candidate extends Policy {
  id: string;
  name: string;
}

/** The shares of requests that have come by an early, a usual and a late release. */
const RELEASES = { early: 0.6, usual: 0.8, late: 0.9 };
/** A short trip covers at most this part of the route. */
const SHORT_TRIP = 1 / 3;

const BY_RISK: Record<Aim, RuleId> = {
  load: "expected-load",
  passengers: "max-passengers",
  revenue: "expected-revenue",
};

/** The settings that all policies share: those that are no part of a sales policy. */
export function sharedSettings(given: PlanSettings): PlanSettings {
  const settings = lastingSettings(given);
  for (const key of ["quantile", "poolShare", "poolOnly", "releaseDays", "rigid"] as const)
    delete settings[key];
  return settings;
}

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
  const longOnly = { poolOnly: { maxSegments: Math.floor((stops.length - 1) * SHORT_TRIP) } };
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
    ...[...new Set([AIMS[aim].optimum, BY_RISK[aim]])].flatMap((rule) =>
      (globalThis as any).GRID(candidate, rule, longOnly, stops.length - 1, (s: number) =>
        daysBeforeFor(curve, s),
      ),
    ),
  ];
}
