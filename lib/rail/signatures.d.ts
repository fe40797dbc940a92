// The planning functions, each under the name of its file.
import type { RuleId } from "@/lib/claims/rules/registry";
import type { Allocation, Comparison, Plan, Planning, Standing } from "./comparison";
import type { Departure, Stop } from "./line";
import type { PlanSettings, StretchSeats } from "./settings";

// Server only.
/** compare-rules.ts */
export function compareRules(
  departure: Departure,
  rules?: readonly RuleId[],
  settings?: PlanSettings,
): Promise<Comparison>;
/** plan-departure.ts */
export function planDeparture(departure: Departure, rule: RuleId, settings?: PlanSettings): Promise<Plan>;
/** extra-coach.ts */
export function extraCoach(
  departure: Departure,
  rule: RuleId,
  settings: PlanSettings,
  coach: StretchSeats,
): Promise<{
  from: number;
  to: number;
  seats: number;
  passengers: number;
  seatSegments: number;
  revenue: string | null;
}>;

// Safe in a browser, as are RULES, RULE_IDS and FAIR_RULE_IDS in lib/claims/rules/registry.ts.
/** timeline.ts */
export function timelineOf(planning: Planning, outcome: Allocation): ((time: number) => number[]) | null;
/** describe-quota.ts */
export function describeQuota(planning: Planning, outcome: Allocation, ticket: number): string;
/** lorenz.ts */
export function lorenzCurve(
  claims: readonly number[],
  quotas: readonly number[],
): { tickets: number; service: number }[];
/** by-station.ts */
export function byBoardingStation(
  planning: Planning,
  quotas: readonly number[],
): {
  station: string;
  name: string;
  claims: number;
  quotas: number;
  passengers: number;
  fillRate: number | null;
  pairsWithNoSeat: number;
  revenue: string | null;
}[];
/** quota-difference.ts */
export function quotaDifference(
  before: { stops: Stop[]; quotas: number[] },
  after: { stops: Stop[]; quotas: number[] },
): {
  changes: {
    origin: string;
    destination: string;
    name: string;
    before: number | null;
    after: number | null;
    change: number;
  }[];
  gained: number;
  lost: number;
  unchanged: number;
};
/** judge-quotas.ts */
export function judgeQuotas(
  comparison: Comparison,
  quotas: readonly number[],
): Standing & {
  quotas: number[];
  loads: number[];
  pool: number[];
  wasted: { ticket: number; seats: number }[];
  oversold: { segment: number; seats: number }[];
  findings: string[];
};
