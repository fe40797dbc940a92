// What a backtest takes and gives. All that it gives is plain JSON.
import type { Aim } from "@/lib/rail/policy/aims";
import type { Policy } from "@/lib/rail/policy/policy";
import type { BookingOrder } from "../sales/requests";

export const AIMS = {
  load: { measure: "seatSegments", unit: "seat-segments", optimum: "max-load" },
  passengers: { measure: "passengers", unit: "passengers", optimum: "max-passengers" },
  revenue: { measure: "revenue", unit: "revenue", optimum: "revenue" },
  fair: { measure: "seatSegments", unit: "seat-segments", optimum: "max-load" },
} as const satisfies Record<Aim, unknown>;

export const BACKTEST_DEFAULTS = { aim: "load", order: "random", runs: 10, seed: 1, leadDays: 1 } as const;
export const MAX_RUNS = 200;
export const MAX_SEED = 2 ** 31 - 1;
export const PEAK_SHARE_RANGE = [0.01, 10] as const;
/** For one train. */
export const MAX_TESTED_DAYS = 731;

export interface BacktestOptions {
  /** The first and the last date to replay. Policies are recommended from the days before the first. */
  from: string;
  to?: string;
  aim: Aim;
  order: BookingOrder;
  /** How often each departure is replayed, in another order of booking. */
  runs: number;
  seed: number;
  /** A plan knows the departures that left at least this many days before its own. */
  leadDays: number;
  /** Puts every train's seats at this share of its median peak load before `from`. */
  peakShare?: number;
  /** As people book: recommend only among policies that are planned once. */
  planOnce?: boolean;
}

/** Totals over the departures, as means over the runs. */
export interface Measures {
  passengers: number;
  seatSegments: number;
  /** Null without fares. */
  revenue: number | null;
  refused: number;
  /** In seat-segments. */
  emptySeats: number;
  /** The share of requests met at each train's worst-served boarding station, taken together. Null for hindsight. */
  worstService: number | null;
  /** In the aim: the share of hindsight, and the share by which it beats first come. */
  shareOfHindsight: number;
  gain: number;
}

export type Interval = [low: number, high: number];

export interface Scores extends Measures {
  intervals: Record<keyof Measures, Interval | null>;
}

export interface StationService {
  train: string;
  station: string;
  requests: number;
  served: number;
}

/** Over all the departures, as a mean over the runs. */
export interface BucketSales {
  name: string;
  requests: number;
  passengers: number;
}

export interface PolicyResult extends Scores {
  id: string;
  name: string;
  /** The worst first. */
  worstStations: StationService[];
  /** Only where some train has buckets, and not for hindsight. */
  buckets?: BucketSales[];
}

export interface Recommendation {
  policy: Policy;
  /** It must be planned again as bookings come. */
  replans: boolean;
  id: string;
  name: string;
  verdict: "better" | "first-come-as-good" | "too-little-history";
  /** The finding in a sentence or two. */
  reason: string;
}

export interface TrainResult {
  train: string;
  className: string;
  departures: number;
  /** By segment, on the first date tested. */
  seats: number[];
  recommendation: Recommendation;
  /** Of the recommended policy on the dates tested, which had no part in choosing it. */
  tested: Scores;
}

export interface Backtest extends BacktestOptions {
  /** The first and last date that were replayed. */
  first: string;
  last: string;
  dates: number;
  departures: number;
  requests: number;
  policies: PolicyResult[];
  /** Policies that cannot run on some train, and so have no total. */
  unavailable: { id: string; reason: string }[];
  trains: TrainResult[];
  notes: string[];
}
