// A month with nobody there: real processes whose clock is moved, two schedules, a seller, and kills at random.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { groupBy, sum } from "@/lib/collections";
import { addDays, datesFrom } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";
import { ReservationSystem } from "../always-true/reservation-system";
import { newDataFolder, removeFolder, startApplication } from "../support/application";
import { csvRows } from "../support/outside";
import { dataFile } from "./data-folder";

const DAYS = datesFrom("2015-02-05", Number(process.env.SOAK_DAYS ?? 30));
/** A departure is on sale on its own day and the two before. */
const SALE_DAYS = 3;
/** People ask for this many times what was sold on the same weekday of January, so that seats are short. */
const RUSH = 2;
const PATIENCE_MS = 120_000;

const random = seededRandom(Number(process.env.SOAK_SEED ?? 1));
const china = (name) => dataFile(`china-rail-2015/${name}.csv`);
const stopsByTrain = groupBy(csvRows(readFileSync(china("stops").path, "utf8")), ({ train }) => train);
const january = groupBy(
  csvRows(readFileSync(china("demand").path, "utf8")),
  ({ train, date }) => `${train} ${date}`,
);
const weekdayInJanuary = (date) =>
  addDays("2015-01-01", ((Date.parse(date) - Date.parse("2015-01-01")) / 86_400_000) % 28);

let folder, app, shift;
const now = () => new Date(Date.now() + shift).toISOString();
function goTo(date, time) {
  shift = Date.parse(`${date}T${time}Z`) - Date.now();
  writeFileSync(join(folder, "next-shift"), String(shift));
  renameSync(join(folder, "next-shift"), join(folder, "shift"));
  return sleep(50);
}

/** Tries until the work gives something other than false, as a sender does while the database is away. */
async function patiently(work) {
  for (const end = Date.now() + PATIENCE_MS; ; await sleep(250)) {
    const result = await work().catch((error) => error);
    if (result !== false && !(result instanceof Error)) return result;
    if (Date.now() > end || / 4\d\d /.test(result.message)) throw result || new Error(`Waited for ${work}`);
  }
}
const api = (...request) => patiently(() => app.api(...request));

const kills = { worker: 0, postgres: 0 };
const killed = new Set();
const VICTIMS = {
  worker: () => [...app.printed().matchAll(/"pid":(\d+).*worker started/g)].at(-1)[1],
  postgres: () => readFileSync(join(folder, "postgres-18", "postmaster.pid"), "utf8").split("\n")[0],
};

async function killAfter(victim, ms) {
  await sleep(ms);
  const pid = await patiently(async () => !killed.has(VICTIMS[victim]()) && VICTIMS[victim]());
  killed.add(pid);
  process.kill(Number(pid), "SIGKILL");
  kills[victim] += 1;
}

const schedulesEnd = () =>
  patiently(async () => {
    const { items } = await app.api("GET", "/schedules");
    const isOver = ({ nextAt, last }) => nextAt > now() && !/Still planning|About to/.test(last?.outcome);
    return items.every(isOver) && items;
  });

/** By "train date", the tickets of each "origin>destination". */
const sold = new Map();
const pairOf = ({ origin, destination }) => `${origin}>${destination}`;
const ticketsIn = (sales) =>
  [...sales].map(([pair, count]) => ({
    origin: pair.split(">")[0],
    destination: pair.split(">")[1],
    sold: count,
  }));
const counts = { events: 0, refused: 0 };

/** The selling rule without buckets, for many passengers at once. `sellOutside` is too slow for a million. */
function roomFor(ticket, { tickets, seatsOnSale, caps, releaseDate }, day) {
  const quotaOf = ({ quota }) => (releaseDate && day >= releaseDate ? 0 : quota);
  const salesOf = (isCounted, amount) => sum(tickets.filter(isCounted).map(amount));
  return Math.min(
    ticket.ceiling - ticket.sold,
    ...caps
      .filter(({ pairs }) => pairs.includes(ticket.pair))
      .map(
        ({ cap, pairs }) =>
          cap -
          salesOf(
            ({ pair }) => pairs.includes(pair),
            (other) => other.sold,
          ),
      ),
    ...ticket.segments.map(
      (segment) =>
        seatsOnSale[segment] -
        ticket.sold -
        salesOf(
          (other) => other !== ticket && other.firstSegment <= segment && segment <= other.lastSegment,
          (other) => Math.max(quotaOf(other), other.sold),
        ),
    ),
  );
}

/** A day's sales of one departure, and a few refunds. */
function sell(seller, item, date, day) {
  const { train } = item;
  const sales = sold.get(`${train} ${date}`) ?? new Map();
  sold.set(`${train} ${date}`, sales);
  const controls = seller.controlsOn(item, date, day, []);
  for (const ticket of controls.tickets) ticket.sold = sales.get(ticket.pair) ?? 0;
  return (january.get(`${train} ${weekdayInJanuary(date)}`) ?? []).flatMap((row) => {
    const ticket = controls.tickets.find(({ pair }) => pair === pairOf(row));
    const asked = Math.floor((RUSH / SALE_DAYS) * row.passengers + random());
    const isRefund = ticket.sold > 0 && random() < 0.03;
    const passengers = isRefund ? -1 : Math.max(0, Math.min(asked, roomFor(ticket, controls, day)));
    if (!isRefund) counts.refused += asked - passengers;
    if (passengers === 0) return [];
    sales.set(ticket.pair, (ticket.sold += passengers));
    const { origin, destination } = row;
    return { reference: `R${++counts.events}`, train, date, origin, destination, passengers, at: now() };
  });
}

function oversold() {
  return [...sold].flatMap(([departure, sales]) => {
    const stops = stopsByTrain.get(departure.split(" ")[0]);
    const placeOf = (name) => stops.findIndex(({ station }) => station === name);
    const loads = stops.map(() => 0);
    for (const ticket of ticketsIn(sales))
      for (let place = placeOf(ticket.origin); place < placeOf(ticket.destination); place++)
        loads[place] += ticket.sold;
    return loads.some((load, place) => load > Number(stops[place].seats)) ? departure : [];
  });
}

const withoutZeros = (tickets) =>
  Object.fromEntries(tickets.filter((one) => one.sold !== 0).map((one) => [pairOf(one), one.sold]));

beforeAll(async () => {
  folder = newDataFolder();
  await goTo(addDays(DAYS[0], -1), "01:00");
  app = await startApplication(folder, {
    TZ: "UTC",
    RAILQUOTA_LOG: "debug",
    CLOCK_SHIFT_FILE: join(folder, "shift"),
    NODE_OPTIONS: `--import ${resolve("tests/support/shifted-clock.js")}`,
  });
});
afterAll(async () => {
  await app.stop();
  removeFolder(folder);
});

test("in a month unattended no seat is oversold, no departure lacks controls, and the bookings are the seller's", async () => {
  const files = [];
  for (const { name, path } of [china("stops"), china("demand")]) {
    const sent = await fetch(`${app.address}/api/v1/uploads?name=${name}`, {
      method: "POST",
      body: readFileSync(path),
    });
    files.push({ upload: (await sent.json()).id });
  }
  const { jobId } = await api("POST", "/imports", { files });
  await patiently(async () => (await app.api("GET", `/jobs/${jobId}`)).status === "done");
  const trains = (await api("GET", "/trains?pageSize=100")).items;
  expect(trains).toHaveLength(30);
  const daily = { aim: "load", weekdays: [1, 2, 3, 4, 5, 6, 7], time: "02:00", daysAhead: 0, publish: true };
  await api("POST", "/schedules", { ...daily, name: "Nightly", days: SALE_DAYS + 1 });
  await api("POST", "/schedules", { ...daily, name: "Hourly", days: 1, hourly: true });
  await goTo(addDays(DAYS[0], -1), "02:01");
  await schedulesEnd();

  const seller = new ReservationSystem(({ after }) => api("GET", `/publications?after=${after}&limit=200`));
  for (const day of DAYS) {
    // Both schedules fall due, and tickets are sold while they run.
    await goTo(day, "02:01");
    const victim = ["worker", "postgres"][Math.floor(3 * random())];
    const killing = victim && killAfter(victim, 5000 * random());
    await seller.poll();
    const departures = trains.flatMap((train) =>
      datesFrom(day, SALE_DAYS).map((date) => ({
        name: `${train.name} ${date}`,
        date,
        item: [...seller.items.values()].find((item) => item.train === train.name && item.date === date),
      })),
    );
    expect(departures.filter(({ item }) => !item?.quotas.length).map(({ name }) => name)).toEqual([]);

    // Some events come after the totals that hold them, and some come twice.
    const events = departures.flatMap(({ item, date }) => sell(seller, item, date, day));
    const prompt = new Set(events.filter(() => random() < 0.8));
    await api("POST", "/bookings/events", { events: [...prompt] });
    await api("PUT", "/bookings/totals", {
      at: now(),
      departures: departures
        .filter(() => random() < 0.2)
        .map(({ item, date, name }) => ({ train: item.train, date, tickets: ticketsIn(sold.get(name)) })),
    });
    const late = events.filter((event) => !prompt.has(event) || random() < 0.1).reverse();
    await api("POST", "/bookings/events", { events: late });
    await killing;

    for (const { failure, unpublished, last } of await schedulesEnd())
      expect([failure, unpublished, last.at.slice(0, 10)]).toEqual([null, null, day]);
    for (const { id, name } of trains) {
      const { items } = await api("GET", `/trains/${id}/bookings`);
      for (const date of datesFrom(day, SALE_DAYS))
        expect([name, date, withoutZeros(items.find((one) => one.date === date)?.tickets ?? [])]).toEqual([
          name,
          date,
          withoutZeros(ticketsIn(sold.get(`${name} ${date}`))),
        ]);
    }
  }

  expect(oversold()).toEqual([]);
  const passengers = sum([...sold.values()].flatMap((sales) => [...sales.values()]));
  console.info(JSON.stringify({ ...counts, passengers, kills }));
  expect(Math.min(counts.refused, kills.worker, kills.postgres)).toBeGreaterThan(0);
  expect(await (await fetch(`${app.address}/api/status`)).json()).toMatchObject({
    databaseTakesWrites: true,
    failedSchedules: 0,
    unsafeDepartures: 0,
  });
}, 1_800_000);
