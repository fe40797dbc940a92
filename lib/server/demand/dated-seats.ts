import { unique } from "@/lib/collections";
import { sameSeats } from "@/lib/rail/network/train";
import { copyRows } from "../db/copy";
import { select, type Store, type Transaction } from "../db/database";
import { noteRepeats } from "../import-log/repeats";
import { Change } from "../import-log/report";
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

/** Stores, as an import's layer, the seats that differ from those in force. */
export async function storeDatedSeats(
  tx: Transaction,
  importId: number,
  days: readonly { classId: number; date: string; seats: number }[],
): Promise<Change> {
  const stored = await select<{ id: string; key: string; seats: number }>(
    tx,
    `SELECT id, "classId" || ' ' || date AS key, seats FROM current_seats WHERE "classId" = ANY($1)`,
    [unique(days.map(({ classId }) => classId))],
  );
  const known = new Map(stored.map((row) => [row.key, row]));
  const [change, repeated] = [new Change("days of seats"), [] as string[]];
  const fresh = days.filter(({ classId, date, seats }) => {
    const old = known.get(`${classId} ${date}`);
    const isFresh = change.count(old?.seats, seats);
    if (!isFresh) repeated.push(old!.id);
    return isFresh;
  });
  await copyRows(
    tx,
    "DatedSeats",
    fresh.map((day) => ({ ...day, importId })),
  );
  await noteRepeats(tx, importId, "DatedSeats", repeated);
  return change;
}
