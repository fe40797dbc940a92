import type { Planning } from "@/lib/rail/allocate/planning";
import type { controlsOn } from "@/lib/rail/controls/carry-controls";
import type { Controls } from "@/lib/rail/controls/controls";
import type { CutReason } from "@/lib/rail/controls/fit-controls";
import type { Policy, Terms } from "@/lib/rail/policy/policy";
import type { StrayTickets } from "../bookings/word-of-sales";
import type { Departure } from "../departure/departure";
import type { Sales } from "../sales/likely-sales";

/** Controls, with the stops and buckets that they are for. */
type LaidOutControls = Parameters<typeof controlsOn>[1];

/** A departure, and all that has been decided for it. */
export interface Situation {
  departure: Departure;
  today: string;
  runs: boolean;
  /** Why its demand or seats are not known, if they are not. They then count as none. */
  lack?: string;
  heardOn?: string;
  strays?: StrayTickets[];
  limits: Terms;
  /** What the feed has on sale. Without it, seats sell first come. */
  onSale?: LaidOutControls;
  plan?: { id: number; cuts: CutReason[]; lapseDate: string | null; changes: string[] };
  /** The latest draft, if it is newer than its date's plan and can be published, as it would go on sale. */
  draft?: LaidOutControls & { id: number };
  /** What it would be planned again by, under its date's limits. */
  policy: Policy & Terms;
  /** Why it could not be planned. */
  fault?: string;
}

/** One segment's seats. `sold` counts stray tickets, and `oversold` is what it has beyond the seats that may be sold. */
export type SegmentStanding = Record<
  "seats" | "onSale" | "sold" | "kept" | "free" | "oversold" | "demand",
  number
>;

/** What the main action would add to likely sales. Any of these can be negative. */
export interface Gain {
  passengers: number;
  revenue: number | null;
  loadFactor: number;
  /** In what the policy seeks, as so many passengers of the usual worth. 0 unless it is more than the simulation's noise. */
  worth: number;
}

export interface StandingFigures {
  planning: Planning;
  /** What is really on sale, on today's stops and buckets, with what has been sold since. */
  controls: Controls;
  segments: SegmentStanding[];
  /** Expected demand over the seats that are not blocked, on the busiest segment. */
  load: number | null;
  /** Null if it was not simulated. */
  likely: Sales | null;
  /** Without a simulation, those who would be refused if the demand were certain. */
  refused: number;
  gain: Gain | null;
}
