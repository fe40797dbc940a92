import { addDays, today } from "@/lib/service-date";

/** Nothing that happened at or after the moment is pruned, and a departure is old if it left before the day. */
export type Cutoff = [moment: Date, day: string];

export function cutoffOf(keepDays: number): Cutoff {
  return [new Date(Date.now() - keepDays * 86_400_000), addDays(today(), -keepDays)];
}
