import type { FairRuleId } from "@/lib/claims/rules/registry";

/** A station's id, code or name. Settings never hold positions, so they can be used on any train. */
export type StationRef = string;

/** The tickets that meet every condition given. With none, or only empty lists, that is all of them. */
export interface TicketGroup {
  origins?: StationRef[];
  destinations?: StationRef[];
  minSegments?: number;
  maxSegments?: number;
  minKm?: number;
  maxKm?: number;
}

/** Entries for one ticket all hold together. A minimum or a pin holds even above the ticket's demand. */
export interface TicketLimit {
  origin: StationRef;
  destination: StationRef;
  min?: number;
  max?: number;
  pin?: number;
  closed?: boolean;
  /** Tickets already sold. They are part of the demand and of the quota. */
  sold?: number;
}

export interface GroupCap {
  name?: string;
  tickets: TicketGroup;
  /** The most that the group's quotas may add up to. */
  max: number;
}

/** Seats on the segments between two stations. An end that is left out is the end of the route. */
export interface StretchSeats {
  from?: StationRef;
  to?: StationRef;
  seats: number;
}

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
export const QUANTILE_RANGE = [0.01, 0.999] as const;
export const TIER_BASES = ["segments", "distance", "own"] as const;

/** All that a planner can set besides the rule. Plain JSON. Shares are fractions: 0.1 is 10%. */
export interface PlanSettings {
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
  /** Multiplies every ticket's demand. */
  demandScale?: number;
  /** Each ticket claims the seats that are enough with this chance, in place of its mean demand. */
  quantile?: number;

  ticketLimits?: TicketLimit[];
  caps?: GroupCap[];
  /** Seats that are not for sale. Entries that overlap add up. */
  blocked?: StretchSeats[];
  /** Tickets to sell beyond each segment's unblocked seats, as a share of them. */
  overbooking?: number;
  /** The share of each segment's unblocked seats that is held back from quotas, for any ticket to use. */
  poolShare?: number;
  /** These tickets hand the quota that the rule gives them to the pool, and sell from there. All is first come. */
  poolOnly?: TicketGroup;
  /** Unsold quota joins the pool as the day this many days before departure begins. Never, if left out. */
  releaseDays?: number;
  /** There is no pool: seats that no quota takes are not sold. */
  rigid?: boolean;
}
