import { groupBy } from "@/lib/collections";
import type { Stop } from "@/lib/rail/network/line";
import {
  lockTrains,
  select,
  store,
  transaction,
  tryLockNetwork,
  type Store,
  type Transaction,
} from "../db/database";
import { loadClock } from "../db/load-clock";
import { DemandWriter } from "../demand/demand-writer";
import { recordImport } from "../import-log/record-import";
import type { Change } from "../import-log/report";
import { loadTrains } from "../network/trains";
import { loadAccountRows, loadDatedEntries, soldOutIn } from "./booking-rows";
import { isComplete, loadHearings } from "./complete-bookings";
import { tallyOfPairs, type BookingAccount } from "./load-bookings";
import { Rides } from "./rides";

const UNSETTLED = `"BookingAccount" WHERE NOT "isSettled" AND date < $1`;

/** Makes history of the bookings of departures that have left, as an import of its own. Every worker calls this. */
export async function settleLeftDepartures(): Promise<void> {
  const { today } = await loadClock(store());
  if ((await select(store(), `SELECT FROM ${UNSETTLED} LIMIT 1`, [today])).length === 0) return;
  await transaction(async (tx) => {
    if (await tryLockNetwork(tx))
      await recordImport(tx, "Bookings of departures that have left", "bookings", async (importId) => ({
        changes: [await settleBookings(tx, importId)],
      }));
  });
}

/** The same as part of an import. Final sales are left as they are, but demand that was only expected gives way. */
export async function settleBookings(tx: Transaction, importId: number): Promise<Change> {
  const due = await select<{ trainId: number }>(
    tx,
    `SELECT DISTINCT "trainId" FROM "TrainClass" WHERE id IN (SELECT "classId" FROM ${UNSETTLED})`,
    [tx.clock.today],
  );
  const trainIds = due.map(({ trainId }) => trainId);
  await lockTrains(tx, trainIds);
  const left = await select<{ classId: number; date: string }>(
    tx,
    `WITH settled AS (UPDATE "BookingAccount" SET "isSettled" = true WHERE NOT "isSettled" AND date < $1
       AND "classId" IN (SELECT id FROM "TrainClass" WHERE "trainId" = ANY($2)) RETURNING "classId", date)
     SELECT DISTINCT "classId", date::text FROM settled s WHERE NOT EXISTS (
       SELECT FROM current_demand d JOIN "Import" i ON i.id = d."importId"
       WHERE d."classId" = s."classId" AND d.date = s.date AND i.kind <> 'bookings' AND i."madeOn" >= d.date)`,
    [tx.clock.today, trainIds],
  );
  const datesOf = groupBy(left, ({ classId }) => classId);
  const trains = await loadTrains(tx, trainIds);
  const writer = new DemandWriter(tx, trains, importId);

  for (const [train, { classes, stops }] of trains.entries()) {
    for (const [classIndex, { id }] of classes.entries()) {
      const dates = datesOf.get(id)?.map(({ date }) => date) ?? [];
      const complete = await completeSales(tx, id, stops, dates);
      await writer.write(
        complete.map(({ date, passengers, waitlisted, soldOut, bookedAhead, log }) => ({
          train,
          classIndex,
          date,
          bookedAhead,
          log,
          pairs: new Map(
            Array.from(passengers, (count, ticket) => [
              ticket,
              { passengers: count, waitlisted: waitlisted[ticket]!, soldOut: soldOut[ticket] === 1 },
            ]),
          ),
        })),
      );
    }
  }
  return writer.change;
}

/** The sales of those of some departures that were heard of to the end, with the days on which they were booked. */
async function completeSales(
  store: Store,
  classId: number,
  stops: readonly Stop[],
  dates: readonly string[],
): Promise<BookingAccount["tally"][]> {
  const rides = new Rides(stops);
  const accounts = (await loadAccountRows(store, classId, rides, dates)).filter(
    ({ formerClass }) => formerClass === null,
  );
  const ids = accounts.map(({ id }) => id);
  const [hearings, dated] = [await loadHearings(store, ids), await loadDatedEntries(store, ids, rides)];
  return accounts
    .filter(({ id }) => isComplete(dated.get(id)!, hearings.get(id)!))
    .map(({ id, date, closed }) => ({
      ...tallyOfPairs(date, dated.get(id)!, rides),
      soldOut: soldOutIn(closed, rides),
    }));
}
