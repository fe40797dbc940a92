import { ticketsOf } from "@/lib/rail/network/tickets";
import { storeBookings } from "@/lib/server/bookings/store-bookings";
import { transaction } from "@/lib/server/db/database";
import { loadHistory } from "@/lib/server/demand/history";
import { loadTrains } from "@/lib/server/network/trains";
import { datesFrom } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";
import { today } from "../support/today";
import { CLASSES, daysAheadOfBooking, DISTINCT_TRAINS, settle } from "./synthetic-railway";

/** Of a past day's passengers, so that no segment is oversold. */
const BOOKING_SHARE = 0.4;

/**
 * Stores the totals sold of every departure in the coming `days`, as they stood `daysAgo`. A later call with fewer
 * days ago adds to them. The railway's history must end yesterday.
 */
export async function sellTickets(days, daysAgo = 0) {
  await transaction(async (tx) => {
    const random = seededRandom(2);
    const news = [];
    for (const train of (await loadTrains(tx)).slice(0, DISTINCT_TRAINS)) {
      for (const { id: classId } of train.classes) {
        const history = await loadHistory(tx, classId, train.stops, {});
        datesFrom(today(), days).forEach((date, day) => {
          const { passengers } = history[day % history.length];
          const hasBooked = () => (random() < BOOKING_SHARE) & (daysAheadOfBooking(random) >= day + daysAgo);
          const entries = ticketsOf(train.stops).map((_, ticket) => ({
            ticket,
            passengers: Array.from({ length: passengers[ticket] }).filter(hasBooked).length,
            waitlisted: 0,
            daysAhead: null,
            reference: null,
          }));
          news.push({ train, classId, formerClass: null, date, isTotals: true, entries });
        });
      }
    }
    await storeBookings(tx, news, null);
    const distinctClasses = DISTINCT_TRAINS * CLASSES.length;
    await tx.sql.query(`DELETE FROM "BookingAccount" WHERE "classId" > $1`, [distinctClasses]);
    await tx.sql.query(
      `WITH copies AS (
         INSERT INTO "BookingAccount" ("classId", date, "revisionId", entries, closed, at, "heardOn")
         SELECT c.id, date, "revisionId", entries, closed, at, "heardOn"
         FROM "TrainClass" c JOIN "BookingAccount" ON "classId" = (c.id - 1) % $1 + 1 WHERE c.id > $1 ORDER BY 1, 2 RETURNING *)
       INSERT INTO "BookingTotals" ("accountId", "revisionId", entries, at, "heardOn") SELECT id, "revisionId", entries, at, "heardOn" FROM copies`,
      [distinctClasses],
    );
  });
  await settle();
}
