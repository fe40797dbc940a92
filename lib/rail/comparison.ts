// What planning takes and gives. All of it is plain JSON.
import type { RuleId } from "@/lib/claims/rules/registry";
import type { Departure, Ticket } from "./line";
import type { Scorecard, Totals } from "./scorecard";
import type { PlanSettings, TicketLimit } from "./settings";

/** All the limits on one ticket, taken together. */
export type LimitedTicket = { ticket: number } & Omit<TicketLimit, "origin" | "destination">;

export interface CappedGroup {
  name: string;
  tickets: number[];
  max: number;
}

/** The settings' limits as they fall on one train. */
export interface Limits {
  /** By segment. Seats, less those blocked, plus the overbooking allowance. */
  sellable: number[];
  blocked: number[];
  /** By segment: the part of `sellable` that quotas may not take. */
  heldBack: number[];
  /** Only the tickets that have a limit, in ticket order. */
  tickets: LimitedTicket[];
  caps: CappedGroup[];
  /** The tickets that sell from the pool alone. */
  poolOnly: number[];
}

/**
 * A departure with its settings applied: `demand` and `variance` are scaled, and `fares` include those from a fare per km. To
 * plan it again, use the departure that it was made from.
 */
export interface Planning extends Departure {
  settings: PlanSettings;
  tickets: Ticket[];
  /** Demand, or its chosen quantile, in whole passengers by ticket, and the load that it would put on each segment. */
  claims: number[];
  claimLoads: number[];
  limits: Limits;
  /** What a planner should know, such as a limit that names a station which this train does not serve. */
  notes: string[];
}

/** A run of the eating algorithm fills these segments and caps at this time, and stops these tickets. */
export interface Filling {
  time: number;
  segments: number[];
  /** Positions in `limits.caps`. */
  caps: number[];
  stopped: number[];
}

/** What one more seat on a segment, or under a cap, is worth in the rule's own aim. */
export interface BidPrices {
  segments: number[];
  caps: number[];
}

export interface Allocation {
  rule: RuleId;
  /** The rule's result on the whole claims, before rounding. */
  exact: number[];
  quotas: number[];
  /** The quotas before pool-only tickets hand theirs over. Scores use these, since those tickets still sell. */
  planned: number[];
  /** By segment: seats given to quotas, and seats left for any ticket to use. */
  loads: number[];
  pool: number[];
  /** Empty for the rules that optimise. */
  fillings: Filling[];
  /** Null for the rules that eat. */
  bidPrices: BidPrices | null;
  /** By ticket, what `balanced` set aside before it turned to revenue; null for other rules. */
  guarantees: number[] | null;
}

/** The most that any quotas could earn, and the most that any could carry, under the same limits. */
export interface Best {
  revenue: string | null;
  passengers: number;
}

/** What is given up against the best. Negative only for quotas that break the limits or oversell. */
export interface PriceOfFairness {
  revenue: string | null;
  revenueShare: number | null;
  passengers: number;
  passengerShare: number;
}

/** How a set of quotas does. Seats above a ticket's claim carry nobody and earn nothing. */
export interface Standing {
  scorecard: Scorecard;
  /** 1 less the Gini of fill rates: 1 when every ticket gets the same share of its claim. */
  fairness: number;
  priceOfFairness: PriceOfFairness;
}

export interface Outcome extends Allocation, Standing {
  exactTotals: Totals;
}

/** The `balanced` rule with this `balancedShare`. */
export interface FrontierPoint extends Standing {
  share: number;
}

export interface Comparison extends Planning {
  outcomes: Outcome[];
  /** The rules asked for that cannot run on this train with these settings. */
  unavailable: { rule: RuleId; reason: string }[];
  best: Best;
  /** From fairest (share 1) to richest (share 0). Empty without fares. */
  frontier: FrontierPoint[];
}

/** One rule's quotas for one departure. */
export interface Plan extends Planning {
  outcome: Allocation & { scorecard: Scorecard };
}
