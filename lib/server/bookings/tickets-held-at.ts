import { groupBy, sum } from "@/lib/collections";
import type { Stop, Ticket } from "@/lib/rail/network/line";
import { select, type Snapshot } from "../db/database";
import { firstKeptDay } from "../deleted/kept-rows";
import { loadRevisions } from "../network/revisions";
import { loadTrain } from "../network/trains";
import { loadBookings } from "./load-bookings";
import { Rides } from "./rides";

/** Tickets that are held for one ride, on the stops that give it its seats. */
export interface HeldRide extends Ticket {
  stops: readonly Stop[];
  passengers: number;
}

const CALLING = `ARRAY(SELECT "revisionId" FROM "RouteStop" WHERE "stationId" = ANY($1))`;

/** The rides to or from some stations on departures that have not left, also of deleted trains that can be restored. */
export async function ridesHeldAt(store: Snapshot, stationIds: readonly string[]): Promise<HeldRide[]> {
  return [...(await ridesOfTrains(store, stationIds)), ...(await ridesOfDeleted(store, stationIds))].filter(
    ({ stops, from, to, passengers }) =>
      passengers > 0 && [from, to].some((end) => stationIds.includes(stops[end]!.station)),
  );
}

export const passengersOf = (rides: readonly HeldRide[]): number =>
  sum(rides.map(({ passengers }) => passengers));

async function ridesOfTrains(store: Snapshot, stationIds: readonly string[]): Promise<HeldRide[]> {
  const { today } = store.clock;
  const classes = await select<{ classId: number; trainId: number }>(
    store,
    `SELECT DISTINCT "classId", "trainId" FROM "BookingAccount" JOIN "TrainClass" c ON c.id = "classId"
     WHERE date >= $2 AND ("revisionId" || "formerRevisionIds") && ${CALLING}`,
    [stationIds, today],
  );
  const held: HeldRide[] = [];
  for (const { classId, trainId } of classes) {
    const rides = new Rides((await loadTrain(store, trainId)).stops);
    for (const { accounts } of (await loadBookings(store, classId, rides, { from: today })).values())
      for (const { entries } of accounts.values())
        for (const [ticket, own] of groupBy(entries, (entry) => entry.ticket))
          held.push({
            ...(rides.formerRide(ticket) ?? { ...rides.pairs[ticket]!, stops: rides.stops }),
            passengers: sum(own.map(({ passengers }) => passengers)),
          });
  }
  return held;
}

/** `BookingAccount.entries` in the schema says what is in each place of an entry. */
async function ridesOfDeleted(store: Snapshot, stationIds: readonly string[]): Promise<HeldRide[]> {
  const { today } = store.clock;
  const rows = await select<Omit<HeldRide, "stops"> & { revisionId: number }>(
    store,
    `SELECT coalesce(entry ->> 7, content ->> 'revisionId')::int AS "revisionId", (entry ->> 0)::int AS "from", (entry ->> 1)::int AS "to",
       sum((entry ->> 2)::float8) AS passengers
     FROM "Deleted" d JOIN "DeletedRow" ON "deletedId" = d.id, jsonb_array_elements(content -> 'entries') entry
     WHERE "tableName" = 'BookingAccount' AND content ->> 'date' >= $2 AND "deletedOn" >= $3 AND "revisionIds" && ${CALLING} GROUP BY 1, 2, 3`,
    [stationIds, today, firstKeptDay(today)],
  );
  const revisions = await loadRevisions(
    store,
    rows.map(({ revisionId }) => revisionId),
  );
  return rows.map((row) => ({ ...row, stops: revisions.get(row.revisionId)! }));
}
