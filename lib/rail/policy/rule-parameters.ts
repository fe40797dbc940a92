import type { FairRuleId } from "@/lib/claims/rules/registry";
import type { TicketGroup } from "../network/ticket-groups";

/**
 * The planner's own rule. A speed is how fast a group's tickets gain on their demand in one phase, relative to
 * other groups and phases. A ticket belongs to the first group that it fits.
 */
export interface OwnRule {
  name?: string;
  groups: { name: string; tickets: TicketGroup; speeds: number[] }[];
  /** For tickets in no group; 1 in every phase if left out. */
  otherSpeeds?: number[];
}

export const WEIGHT_BASES = ["distance", "segments", "fare", "own"] as const;

export const TIER_BASES = ["segments", "distance", "own"] as const;

/** What some rules need to know besides demand. Shares are fractions: 0.1 is 10%. */
export interface RuleParameters {
  /** For `weighted`. If left out: own if there are `weights`, else distance if known, else segments. */
  weightBy?: (typeof WEIGHT_BASES)[number];
  /** A ticket takes the weight of the first group that it fits, or else 1. */
  weights?: { tickets: TicketGroup; weight: number }[];
  /** For `long-first`. If left out: own if there are `tiers`, else segments. */
  tierBy?: (typeof TIER_BASES)[number];
  /** In order of priority. Tickets in no tier come last. */
  tiers?: TicketGroup[];
  /** For `eating`. */
  ownRule?: OwnRule;
  /** For `balanced` and the frontier: each ticket keeps this share of its quota under this rule. */
  balancedShare?: number;
  balancedRule?: FairRuleId;

  /** Decimal text. Prices the tickets that have no fare. */
  farePerKm?: string;
  /** For the rules that fill the train: each passenger counts as this share of the route more than they ride. */
  passengerWorth?: number;
}
