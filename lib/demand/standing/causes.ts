/** Why a departure needs attention, in the order of Today: harm, then what waits for someone, and then what acting might gain. */
export const HARMS = ["cancelled", "oversold", "strays", "unplanned", "silent"] as const;
const CHANCES = ["cut", "lapsed", "filling", "fast", "slow", "stale", "no-plan", "crowded"] as const;
export const CAUSES = [...HARMS, "waiting", ...CHANCES] as const;
export type CauseKind = (typeof CAUSES)[number];

export interface Cause {
  kind: CauseKind;
  text: string;
  /** What must change for it to come back once it has been set aside. */
  detail?: string | number;
  /** For a harm: the passengers that it affects. */
  people?: number;
  /** It is told on the departure's page, but is no reason to be on Today. */
  isQuiet?: boolean;
}

/** Each harm has its own place in the list. The chances share the last, where the most to gain comes first. */
export function rankOf(kind: CauseKind): number {
  return Math.min(CAUSES.indexOf(kind), HARMS.length + 1);
}

export function isHarm(kind: CauseKind): boolean {
  return CAUSES.indexOf(kind) < HARMS.length;
}
