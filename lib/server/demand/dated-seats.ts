import { sameSeats } from "@/lib/rail/network/train";
import { select, type Store } from "../db/database";
import type { StoredClass, StoredTrain } from "../network/trains";

/** The seats given for single dates, by date. */
export async function loadDatedSeats(store: Store, classId: number): Promise<Map<string, number>> {
  const rows = await select<{ date: string; seats: number }>(
    store,
    `SELECT date::text, seats FROM current_seats WHERE "classId" = $1`,
    [classId],
  );
  return new Map(rows.map(({ date, seats }) => [date, seats]));
}

/** By segment: a date's own seats, or else the class's. Empty while they are not known. */
export function seatsOn(
  { stops }: StoredTrain,
  trainClass: StoredClass,
  datedSeats: ReadonlyMap<string, number>,
  date: string | null,
): number[] {
  return date && datedSeats.has(date) ? sameSeats(stops, datedSeats.get(date)) : trainClass.seats;
}
