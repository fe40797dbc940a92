import { sum } from "@/lib/collections";
import { select, type Snapshot } from "../db/database";
import { loadTrain } from "../network/trains";
import { loadBookings } from "./load-bookings";
import { Rides } from "./rides";

/** The tickets to or from a station, or only between it and another, that are held for departures that have not left. */
export async function ticketsHeldAt(
  store: Snapshot,
  stationId: string,
  otherId = stationId,
): Promise<number> {
  const { today } = store.clock;
  const classes = await select<{ classId: number; trainId: number }>(
    store,
    `SELECT DISTINCT "classId", "trainId" FROM "BookingAccount" JOIN "TrainClass" c ON c.id = "classId"
     WHERE date >= $2 AND ("revisionId" || "formerRevisionIds") && ARRAY(SELECT "revisionId" FROM "RouteStop" WHERE "stationId" = $1)`,
    [stationId, today],
  );
  let held = 0;
  for (const { classId, trainId } of classes) {
    const rides = new Rides((await loadTrain(store, trainId)).stops);
    const endsThere = (ticket: number): boolean => {
      const { stops, from, to } = rides.formerRide(ticket) ?? { ...rides.pairs[ticket]!, stops: rides.stops };
      const ends = [stops[from]!.station, stops[to]!.station];
      return ends.includes(stationId) && ends.includes(otherId);
    };
    for (const { accounts } of (await loadBookings(store, classId, rides, { from: today })).values())
      for (const { entries } of accounts.values())
        held += Math.max(
          0,
          sum(entries.map(({ ticket, passengers }) => (endsThere(ticket) ? passengers : 0))),
        );
  }
  return held;
}
