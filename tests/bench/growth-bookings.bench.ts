import { addBookingEvents } from "@/lib/server/bookings/booking-operations";
import { addDays } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";
import { today } from "../support/today";
import { commandSeconds, compareSeconds, growthOf } from "./growth";
import { requireValue, secondsOf } from "./harness";
import { numbered, writeFleet, writeTable } from "./synthetic-files";
import { settle, timeRun, withRailway } from "./synthetic-railway";

const TRAINS = 5;
const DAYS = 28;

function eventsOf(count, prefix) {
  const random = seededRandom(1);
  const upTo = (most) => 1 + Math.floor(most * random());
  return numbered(count).map((number) => {
    const from = upTo(23);
    return {
      reference: `${prefix}${number}`,
      train: `IC ${upTo(TRAINS)}`,
      class: "Standard",
      date: addDays(today(), upTo(DAYS)),
      origin: `Station ${from}`,
      destination: `Station ${from + upTo(24 - from)}`,
      passengers: 1,
      bookedOn: addDays(today(), -upTo(30)),
    };
  });
}

/** Single sales, on the same 140 departures. */
export default function run(bench) {
  return growthOf(5000, (count) =>
    withRailway(bench, { trains: TRAINS, days: 28, firstDay: today() }, async (url) => {
      const { stops, demand } = writeFleet(bench, { trains: TRAINS });
      const file = writeTable(
        bench,
        "bookings.csv",
        "reference,train,class,date,origin,destination,passengers,booking_date",
        eventsOf(count, "F").map((event) => Object.values(event).join()),
      );
      const [sent, [last]] = [eventsOf(count, "A"), eventsOf(1, "B")];
      const first = addDays(today(), 1);
      const times = {
        "railquota control": await commandSeconds([
          ...["control", "--stops", stops, "--demand", demand, "--bookings", file, "--aim", "load"],
          ...["--as-of", today(), "--from", first, "--days", `${DAYS}`],
        ]),
        "railquota import": await commandSeconds(["import", file, "--kind", "bookings"], url),
        "sending them": await secondsOf(() => addBookingEvents({ events: sent })),
        "sending one more": await secondsOf(() => addBookingEvents({ events: [last] })),
      };
      await requireValue(url, `SELECT count(*) FROM "BookingEvent"`, 2 * count + 1);
      await settle();
      return {
        ...times,
        "a run": (await timeRun(url, 1, { from: first, to: addDays(today(), DAYS), aim: "load" })).seconds,
        "Compare of one departure": await compareSeconds({ date: first }),
      };
    }),
  );
}
