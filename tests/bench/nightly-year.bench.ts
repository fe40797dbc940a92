import { ticketsOf } from "@/lib/rail/network/tickets";
import { settleLeftDepartures } from "@/lib/server/bookings/settle-bookings";
import { store } from "@/lib/server/db/database";
import { loadHistory } from "@/lib/server/demand/history";
import { loadTrains } from "@/lib/server/network/trains";
import * as api from "@/lib/server/operations";
import { addDays, datesFrom } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";
import { publishedRun } from "../support/plans";
import { stampRows } from "../support/stamp-rows";
import { secondsOf } from "./harness";
import { FIRST_DAY, withRailway } from "./synthetic-railway";

const NIGHTS = Number(process.env.BENCH_NIGHTS ?? 365);
const DAYS_ON_SALE = 60;
const MEAN_DAYS_AHEAD = 12;
/** Of the synthetic demand, so that the train is nearly full and not oversold. */
const SHARE_SOLD = 0.6;
const KEEP_DAYS = 30;

const RealDate = Date;

function setClock(time) {
  const shift = new RealDate(time).getTime() - RealDate.now();
  globalThis.Date = new Proxy(RealDate, {
    construct: (_, args) => new RealDate(...(args.length > 0 ? args : [Date.now()])),
    get: (_, key) => (key === "now" ? () => RealDate.now() + shift : RealDate[key]),
  });
}

/** A day's sales, as one event for each passenger. */
function salesOn(bookedOn, { name: train, stops }, className, { passengers }, random) {
  return ticketsOf(stops).flatMap(({ from, to }, ticket) =>
    Array.from({ length: Math.floor(passengers[ticket] * SHARE_SOLD + random()) }, () => ({
      train,
      class: className,
      date: addDays(bookedOn, Math.floor(-MEAN_DAYS_AHEAD * Math.log(1 - random())) % DAYS_ON_SALE),
      origin: stops[from].name,
      destination: stops[to].name,
      passengers: 1,
      bookedOn,
      reference: random().toString(36).slice(2, 12),
    })),
  );
}

async function sizes(when) {
  const { bytes, kinds } = await api.getStorage({});
  return Object.fromEntries(
    [{ kind: "in all", bytes }, ...kinds].map((row) => [`${when}: ${row.kind}, MB`, row.bytes / 2 ** 20]),
  );
}

/** One train's year, night by night: the day's bookings, then a run of all that is on sale, which is published. */
export default function nightlyYear(bench) {
  setClock(`${FIRST_DAY}T00:30`);
  return withRailway(bench, { trains: 1, days: 28 }, async () => {
    const random = seededRandom(2);
    const [train] = await loadTrains(store());
    const histories = await Promise.all(
      train.classes.map(({ id }) => loadHistory(store(), id, train.stops, {})),
    );
    const empty = (await api.getStorage({})).bytes;
    let eventCount = 0;
    for (const [night, date] of datesFrom(FIRST_DAY, NIGHTS).entries()) {
      setClock(`${date}T22:00`);
      await stampRows(store().sql);
      await settleLeftDepartures();
      const events = train.classes.flatMap(({ name }, place) =>
        salesOn(date, train, name, histories[place][night % 28], random),
      );
      eventCount += events.length;
      await api.addBookingEvents({ events });
      const { review } = await publishedRun({ from: addDays(date, 1), to: addDays(date, DAYS_ON_SALE) });
      if (review.faults.length > 0) throw new Error(review.faults[0].message);
    }
    const kept = {
      plans: await store().db.plan.count(),
      events: eventCount,
      "at the start, MB": empty / 2 ** 20,
      ...(await sizes("kept")),
    };
    const seconds = await secondsOf(() => api.prune({ keepDays: KEEP_DAYS }));
    await store().sql.query("VACUUM FULL");
    return {
      ...kept,
      "pruning, s": seconds,
      "plans left": await store().db.plan.count(),
      ...(await sizes("pruned")),
    };
  }).finally(() => (globalThis.Date = RealDate));
}
