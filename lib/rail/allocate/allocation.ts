import type { RuleId } from "@/lib/claims/rules/registry";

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

export interface FloorMiss {
  /** A position in the stops. */
  stop: number;
  floor: number;
  planned: number;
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
  /** By ticket, what was set aside to meet the station floor; null if the rule met it unaided, or there is none. */
  floorSeats: number[] | null;
  /** The boarding stations that miss the floor all the same. */
  floorMisses: FloorMiss[];
}

/** What a rule gives, before any of it is handed to the pool. */
export type Division = Omit<Allocation, "planned" | "loads" | "pool">;
