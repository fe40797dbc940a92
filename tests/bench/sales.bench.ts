import { addBookingEvents } from "@/lib/server/bookings/booking-operations";
import { copyRows } from "@/lib/server/db/copy";
import { store, transaction } from "@/lib/server/db/database";
import { createPlan } from "@/lib/server/plans/edit-plan";
import { publishPlan } from "@/lib/server/plans/publish-plan";
import { addDays } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";
import { today } from "../support/today";
import { median, requireValue, scaled, secondsOf } from "./harness";
import { settle, withRailway } from "./synthetic-railway";

const TRAINS = 5;
const BATCH = 10_000;
/** The first and the last of these many single sales are compared. */
const SAMPLE = 500;

function eventsOf(count, prefix, { trains, days }) {
  const random = seededRandom(1);
  const upTo = (most) => 1 + Math.floor(most * random());
  return Array.from({ length: count }, (_, number) => {
    const from = upTo(23);
    return {
      reference: `${prefix}${number}`,
      train: `IC ${upTo(trains)}`,
      class: "Standard",
      date: addDays(today(), upTo(days)),
      origin: `Station ${from}`,
      destination: `Station ${from + upTo(24 - from)}`,
      passengers: 1,
      bookedOn: addDays(today(), -upTo(30)),
    };
  });
}

/** Single sales of one departure, which has a plan in force, and then batches for 140. */
export default function run(bench) {
  return withRailway(bench, { trains: TRAINS, days: 28, firstDay: today() }, async (url) => {
    const plan = await createPlan({ trainId: 1, class: "Standard", date: addDays(today(), 1), rule: "cp" });
    await publishPlan({ ...plan, inForce: null });
    const singles = eventsOf(scaled(10_000), "S", { trains: 1, days: 1 });
    const times = [];
    for (const event of singles) times.push(await secondsOf(() => addBookingEvents({ events: [event] })));
    // The first few also warm the code up.
    const [first, last] = [times.slice(SAMPLE / 5, SAMPLE), times.slice(-SAMPLE)].map(
      (own) => 1000 * median(own),
    );

    const events = eventsOf(scaled(100_000), "B", { trains: TRAINS, days: 28 });
    const batches = Array.from({ length: Math.ceil(events.length / BATCH) }, (_, place) =>
      events.slice(place * BATCH, (place + 1) * BATCH),
    );
    await settle();
    const sending = await secondsOf(async () => {
      for (const batch of batches) await addBookingEvents({ events: batch });
    });
    await requireValue(
      url,
      `SELECT sum((entry ->> 2)::int) FROM "BookingAccount", jsonb_array_elements(entries) entry`,
      singles.length + events.length,
    );
    await store().sql.query(
      `CREATE TABLE copied (reference text, train text, class text, date date, origin text, destination text, passengers int, "bookedOn" date, PRIMARY KEY (train, date, reference))`,
    );
    await settle();
    const copying = await secondsOf(async () => {
      for (const batch of batches) await transaction((tx) => copyRows(tx, "copied", batch));
    });
    return {
      "an early single sale, ms": first,
      "a late single sale, ms": last,
      "late against early": last / first,
      "batches, s": sending,
      "COPY of the same rows into a table with one key, s": copying,
      "batches against COPY": sending / copying,
    };
  });
}
