import { PAPER_RULES, RULE_IDS, type RuleId } from "@/lib/claims/rules/registry";
import { unique } from "@/lib/collections";
import { AIM_NAMES, chosenPolicy, type Aim } from "@/lib/rail/policy/aims";
import { FIRST_COME, type Policy } from "@/lib/rail/policy/policy";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import { FIRST_COME_NAME, type Selling } from "@/lib/rail/policy/selling";
import { daysBeforeFor, type BookingCurve } from "../bookings/booking-curve";
import type { TrainHistory } from "./train-history";
import { AIMS, type BacktestOptions } from "./vocabulary";

export interface Candidate extends Policy {
  id: string;
  name: string;
  /** Whether it is planned again as bookings come. */
  replans?: boolean;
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
  fair: "expected-load",
};

/** First come; every rule, rigid and with pool and release; and more ways to run the rules that serve the aim. */
export function candidatesFor(
  { stops, shared, own }: TrainHistory,
  aim: Aim,
  curve: BookingCurve,
): Candidate[] {
  const release = (when: keyof typeof RELEASES): Selling => ({
    releaseDays: daysBeforeFor(curve, RELEASES[when]),
  });
  const candidate = (rule: RuleId, suffix: string, how: string, selling: Selling): Candidate => ({
    id: rule + suffix,
    name: `${RULE_LABELS[rule].name}, ${how}`,
    rule,
    ...shared,
    selling,
  });
  const longOnly = { poolOnly: { maxSegments: Math.max(1, Math.floor((stops.length - 1) * SHORT_TRIP)) } };
  return [
    {
      id: "first-come",
      name: FIRST_COME_NAME,
      ...shared,
      rule: FIRST_COME.rule,
      selling: FIRST_COME.selling,
    },
    ...(own ? [{ id: "own", name: "Your own policy", ...own }] : []),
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

/** What becomes possible once requests have their days: the aims by ceilings, planned once or again and again. */
export function onSaleCandidates({ shared, own, bucketed }: TrainHistory, aim: Aim): Candidate[] {
  const terms = { ...shared, selling: {} };
  const again = (candidate: Candidate): Candidate => ({
    ...candidate,
    id: `${candidate.id}+again`,
    name: `${candidate.name}, planned again`,
    replans: true,
  });
  const nested = {
    id: "nested",
    name: "Nested ceilings by expected revenue",
    ...chosenPolicy({ rule: "expected-revenue" }, terms),
  };
  const byAim = unique<Aim>([aim, "fair"]).map((each) => ({
    id: `aim-${each}`,
    name: `${AIM_NAMES[each]}, ceilings`,
    ...chosenPolicy({ aim: each }, terms),
  }));
  return [
    ...byAim.flatMap((candidate) => [
      { ...candidate, name: `${candidate.name}, planned once` },
      again(candidate),
    ]),
    ...PAPER_RULES.map((rule) =>
      again({ id: rule, name: RULE_LABELS[rule].name, ...chosenPolicy({ rule }, terms) }),
    ),
    ...(bucketed ? [nested, again(nested)] : []),
    ...(own ? [again({ id: "own", name: "Your own policy", ...own })] : []),
  ];
}

/** Those that may be recommended, with first come the first. */
export function contendersAmong(
  candidates: readonly Candidate[],
  { aim, planOnce }: BacktestOptions,
): Candidate[] {
  return candidates.filter(({ id, selling, replans }) => {
    // A rigid plan never sells more than the same quotas with a pool.
    if (selling.rigid || (replans && planOnce)) return false;
    // Planning again is slow to replay, so only what serves the aim is tried so.
    return (
      !replans ||
      id === `aim-${aim}+again` ||
      id === "own+again" ||
      (aim === "revenue" && id === "nested+again") ||
      (aim === "fair" && id === "cp+again")
    );
  });
}
