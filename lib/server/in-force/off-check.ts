import { isCancelled } from "@/lib/rail/network/calendar";
import { select, type Store } from "../db/database";
import type { StoredTrain } from "../network/trains";

/**
 * Tells whether a departure is off. The one for any day is off once a GTFS feed has dropped its train, unless the
 * planner has since given it days to run on.
 */
export async function offCheck(
  store: Store,
  trains: readonly StoredTrain[],
  now: string,
): Promise<(train: StoredTrain, date: string | null) => boolean> {
  const ended = trains.filter(
    ({ calendar: { operatingDays, validTo, exceptions } }) =>
      (operatingDays.length === 0 || (validTo ?? now) < now) &&
      !exceptions.some(({ date, runs }) => runs && date >= now),
  );
  const dropped =
    ended.length === 0
      ? []
      : await select<{ id: number }>(
          store,
          `SELECT id FROM "Train" WHERE id = ANY($1) AND ("feedEntry" ->> 'isGone')::boolean`,
          [ended.map(({ id }) => id)],
        );
  const ids = new Set(dropped.map(({ id }) => id));
  return ({ id, calendar }, date) => (date === null ? ids.has(id) : isCancelled(calendar, date, now));
}
