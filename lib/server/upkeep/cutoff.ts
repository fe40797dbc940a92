import type { Clock } from "@/lib/clock";
import { addDays } from "@/lib/service-date";

/** Nothing that happened at or after the moment is pruned, and a departure is old if it left before the day. */
export type Cutoff = [moment: Date, day: string];

export function cutoffOf({ now, today }: Clock, keepDays: number): Cutoff {
  return [new Date(now.getTime() - keepDays * 86_400_000), addDays(today, -keepDays)];
}
