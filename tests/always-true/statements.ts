// What holds after every step. The numbers are those of the statements in docs/architecture.md.
import { groupBy } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import * as api from "@/lib/server/operations";
import { rows } from "../support/database";
import { sellOutside } from "../support/outside";
import { exported } from "../support/plans";
import { expectNothingLostUnasked } from "./losses";
import { loadsUnder } from "./reservation-system";
import { DATES, trainsNow } from "./world";

const total = (values) => values.reduce((a, b) => a + b, 0);
const daysFrom = (first, last) => (Date.parse(last) - Date.parse(first)) / 86_400_000;
const isOpen = ({ event }) => event === "published" || event === "withdrawn";

/** Each departure of the dates that are checked, with what the planner has stated for it and what the feed says. */
async function departuresNow(world) {
  const seats = await rows(`SELECT "classId", date::text, seats FROM current_seats`);
  const limits = (await api.listDateLimits({})).items;
  return (await trainsNow()).flatMap((train) =>
    train.classes.flatMap((trainClass) =>
      DATES.map((date) => {
        const dated = seats.find((row) => row.classId === trainClass.id && row.date === date);
        return {
          train,
          trainClass,
          date,
          key: `${trainClass.id} ${date}`,
          address: { trainId: train.id, class: trainClass.name, date },
          runs: !train.calendar.exceptions.some((exception) => exception.date === date && !exception.runs),
          seats: train.stops.slice(1).map((_, segment) => dated?.seats ?? trainClass.seats[segment] ?? 0),
          limits:
            limits.find(
              (row) => row.trainId === train.id && row.className === trainClass.name && row.date === date,
            )?.settings ?? {},
          item: world.system.itemFor(trainClass.id, date),
          tickets: world.system.ticketsOf(train.id, date, trainClass.name),
        };
      }),
    ),
  );
}

/** By segment, the most of these tickets that are aboard at once. Routes may pass stations, so it goes by the whole line. */
function aboard({ stations }, { stops }, tickets) {
  const place = (station) => stations.indexOf(station);
  const onLinks = stations.map(
    (_, link) =>
      tickets.filter(({ origin, destination }) => place(origin) <= link && link < place(destination)).length,
  );
  return stops
    .slice(1)
    .map(({ station }, segment) => Math.max(...onLinks.slice(place(stops[segment].station), place(station))));
}

/** By segment: the seats, less those blocked for the date, plus the allowance. */
function capacityOf(
  world,
  { train, seats, limits, item },
  allowance = limits.overbooking ?? item?.settings.overbooking ?? 0,
) {
  const [first, last] = [world.stations[0], world.stations.at(-1)];
  const blocks = (limits.blocked ?? []).filter(({ from = first, to = last }) =>
    [from, to].every((station) => world.stations.includes(station)),
  );
  const blocked = aboard(
    world,
    train,
    blocks.flatMap(({ from = first, to = last, seats: count }) =>
      Array(count).fill({ origin: from, destination: to }),
    ),
  );
  return seats.map((count, segment) =>
    Math.floor(Math.max(0, count - blocked[segment]) * (1 + allowance) + 1e-9),
  );
}

/** 1. No seat is sold twice. */
function expectNoSeatTwice(world, departure, page) {
  const { train, runs, item, tickets } = departure;
  if (!item) return;
  if (!runs)
    return expect([item.event, total(item.pool.map(({ seatsOnSale }) => seatsOnSale))]).toEqual([
      "cancelled",
      0,
    ]);
  expect(isOpen(item)).toBe(true);
  expect(item.stops.map(({ station }) => station)).toEqual(train.stops.map(({ station }) => station));
  const strays = tickets.filter(
    ({ origin, destination }) =>
      !item.quotas.some((row) => row.originId === origin && row.destinationId === destination),
  );
  const [capacity, held] = [capacityOf(world, departure), aboard(world, train, strays)];
  const listed = loadsUnder(item, world.system.salesUnder(item, tickets));
  const [quotas, soldThen] = ["quota", "sold"].map((column) =>
    loadsUnder(
      item,
      item.quotas.map((row) => row[column]),
    ),
  );
  item.pool.forEach(({ seatsOnSale, seats: pool }, segment) => {
    // The page also counts the tickets of a class that has gone.
    const taken = page.segments[segment].sold - listed[segment];
    expect(taken).toBeGreaterThanOrEqual(held[segment]);
    expect(seatsOnSale).toBeLessThanOrEqual(Math.max(0, capacity[segment] - taken));
    expect(quotas[segment] + pool).toBeLessThanOrEqual(Math.max(seatsOnSale, soldThen[segment]));
  });
  expectNoSqueeze(world, departure);
}

/** 2: sales past some quotas, with the other quotas still kept, would make the selling rule refuse everyone while seats are free. */
function expectNoSqueeze(world, { item, date, tickets }) {
  const isReleased = item.releaseDays !== null && daysFrom(world.today, date) <= item.releaseDays;
  if (isReleased || item.quotas.some(({ bucket }) => bucket)) return;
  const sales = world.system.salesUnder(item, tickets);
  const [sold, held] = [sales, sales.map((count, row) => Math.max(count, item.quotas[row].quota))].map(
    (amounts) => loadsUnder(item, amounts),
  );
  item.pool.forEach(({ seatsOnSale }, segment) =>
    expect(held[segment]).toBeLessThanOrEqual(Math.max(seatsOnSale, sold[segment])),
  );
}

const limitOn = (settings, row) =>
  (settings.ticketLimits ?? []).filter(
    ({ origin, destination }) => origin === row.originId && destination === row.destinationId,
  );
/** The rows that have a ceiling which no limit of the planner's explains. */
const workedOut = ({ item, limits }, ceilingOf) =>
  item.quotas.filter(
    (row, place) =>
      ceilingOf(row, place) < Infinity &&
      limitOn(item.settings, row).length + limitOn(limits, row).length === 0,
  );

/** 2, as a reservation system finds it even if RailQuota is down. */
export async function expectCeilingsToLapse(world) {
  for (const departure of await departuresNow(world)) {
    const { item, date, runs, limits, tickets } = departure;
    if (!item || !runs || date < world.today) continue;
    const inEffect = world.system.controlsOn(item, date, world.today, tickets).tickets;
    const { source } = await api.getPlan({ id: item.planId });
    const isSentBookings = [...world.heard.keys()].some((key) => key.startsWith(`${departure.train.id} `));
    if (item.event !== "published" || !isSentBookings) expect(item.lapseDate).toBeNull();
    else if (source.bookings && daysFrom(world.plannedOn, world.today) >= 3)
      expect(workedOut(departure, (_, place) => inEffect[place].ceiling)).toEqual([]);
    // Few stories are silent for so long, so any such ceiling must also say in advance that it will lapse.
    if (item.event === "published" && source.bookings && daysFrom(world.plannedOn, date) >= 2)
      expect(
        workedOut(departure, (row) => (item.lapseDate ? row.ceilingAfterLapse : row.ceiling) ?? Infinity),
      ).toEqual([]);

    for (const { origin, destination, closed, max = closed ? 0 : Infinity } of limits.ticketLimits ?? []) {
      const rowsOfPair = inEffect.filter(
        (row) => row.originId === origin && row.destinationId === destination,
      );
      const controls = world.system.controlsOn(item, date, world.today, tickets);
      const requests = rowsOfPair.flatMap(({ pair }) =>
        Array(max < Infinity ? 40 : 0).fill([pair, world.today]),
      );
      const after = sellOutside(controls, requests).filter((_, place) =>
        rowsOfPair.includes(inEffect[place]),
      );
      const soldThen = total(
        item.quotas.filter((_, place) => rowsOfPair.includes(inEffect[place])).map(({ sold }) => sold),
      );
      expect(total(after)).toBeLessThanOrEqual(
        Math.max(max, soldThen, total(rowsOfPair.map(({ sold }) => sold))),
      );
    }
  }
}

/** 2. No train is shut by neglect. */
function expectNotShut(world, departure) {
  const { item, date, runs, tickets, key } = departure;
  const { last, earlier = new Set() } = world.planned.get(key) ?? {};
  const planId = item?.event === "published" && item.date === date ? item.planId : undefined;
  world.planned.set(key, { last: planId, earlier: new Set([...earlier, planId]) });
  if (!item || !runs) return;
  const sales = world.system.salesUnder(item, tickets);
  if (
    planId &&
    planId !== last &&
    earlier.has(planId) &&
    item.lapseDate &&
    total(sales) !== total(item.quotas.map(({ sold }) => sold))
  )
    expect(workedOut(departure, ({ ceiling }) => ceiling ?? Infinity)).toEqual([]);

  // Buckets of one pair can take each other's seats, so this goes by pair.
  const pairs = [
    ...groupBy(
      item.quotas.keys(),
      (row) => `${item.quotas[row].firstSegment} ${item.quotas[row].lastSegment}`,
    ).values(),
  ];
  const byPair = (amountOf) =>
    loadsUnder(
      item,
      item.quotas.map((_, row) => {
        const members = pairs.find(([first]) => first === row);
        const [quota, then, now] = [
          ({ quota: own }) => own,
          ({ sold }) => sold,
          (__, place) => sales[place],
        ].map((of) => total((members ?? []).map((place) => of(item.quotas[place], place))));
        return amountOf(quota, then, now);
      }),
    );
  const isReleased = item.releaseDays !== null && daysFrom(world.today, date) <= item.releaseDays;
  const [sold, held] = [byPair((_, __, now) => now), byPair((quota, _, now) => Math.max(quota, now))];
  const refunded = byPair((quota, then, now) => (quota <= then ? Math.max(0, quota - now) : 0));
  item.pool.forEach(({ seatsOnSale }, segment) => {
    if (!isReleased) expect(held[segment]).toBeLessThanOrEqual(Math.max(seatsOnSale, sold[segment]));
    expect(refunded[segment]).toBeLessThanOrEqual(Math.max(0, seatsOnSale - held[segment]));
  });
}

const figuresOf = (item) => ({
  quotas: item.quotas.map(({ quota, ceiling, planned, sold }) =>
    [quota, ceiling ?? "", planned, sold].join(),
  ),
  seats: item.pool.map(({ seatsOnSale, seats }) => [seatsOnSale, seats].join()),
  caps: item.caps.flatMap(({ cap, tickets }) => tickets.map(() => cap)),
  lapse: item.lapseDate ?? "",
});

/** 4. The past does not change. */
function expectPastKept(world, { key, date, trainClass }, inResults) {
  const own = world.system.items.get(key);
  const wasOnSale = world.atDeparture.has(key);
  if (date >= world.today) {
    if (world.system.itemFor(trainClass.id, date))
      world.atDeparture.set(key, own && { event: own.event, planId: own.planId, ...figuresOf(own) });
    return;
  }
  const had = world.atDeparture.get(key);
  // A date that fell back on the plan for any day is not told again under a new name.
  if (wasOnSale && own?.event !== "renamed")
    expect(own && { event: own.event, planId: own.planId, ...figuresOf(own) }).toEqual(had);
  if (had?.event === "published") inResults.push(had.planId);
}

/** A departure's rows in the files or the views, in the form of `figuresOf`. Undefined if it has none. */
function figuresIn([quotas, pool, caps], { train, trainClass, date }) {
  const on = (table, day) =>
    table.filter(
      (row) => row.train === train.name && row.class === trainClass.name && (row.date ?? "") === day,
    );
  const day = on(quotas, date).length > 0 ? date : "";
  if (on(quotas, day).length === 0) return undefined;
  return {
    quotas: on(quotas, day).map(({ quota, ceiling, planned, sold }) =>
      [quota, ceiling ?? "", planned, sold].join(),
    ),
    seats: on(pool, day).map((row) => [row.seats_on_sale, row.pool].join()),
    caps: on(caps, day).map(({ cap }) => Number(cap)),
    lapse: on(quotas, day)[0].lapse_date ?? "",
  };
}

/** 5. Everything tells one story. */
async function expectOneStory(world, departure, page, { files, views, today }) {
  const { item, runs, address, tickets } = departure;
  const planId = runs && item?.event === "published" ? item.planId : null;
  expect(page.planId).toBe(planId);
  const row = today.find(
    ({ trainId, className, date }) =>
      trainId === address.trainId && className === address.class && date === address.date,
  );
  const shared = ({ likelyPassengers, refused, sold, planId: id, draftId, passengersToGain }) => [
    likelyPassengers,
    refused,
    sold,
    id,
    draftId,
    passengersToGain,
  ];
  if (row) expect(shared(row)).toEqual(shared(page));
  if (!item) return;
  const [inFiles, inViews] = [files, views].map((tables) => figuresIn(tables, departure));
  expect(page.segments.map(({ onSale }) => onSale)).toEqual(
    runs ? item.pool.map(({ seatsOnSale }) => seatsOnSale) : page.segments.map(() => 0),
  );
  // A departure that sells all its seats first come needs no rows.
  const isPlain =
    item.event === "withdrawn" &&
    !item.caps.length &&
    item.quotas.every(({ quota, ceiling }) => !quota && ceiling === null) &&
    item.pool.every(({ seatsOnSale }, segment) => seatsOnSale === departure.seats[segment]);
  if (!isPlain || inFiles) expect(inFiles).toEqual(figuresOf(item));
  if (runs && (!isPlain || inViews)) expect(inViews).toEqual(figuresOf(item));
  if (planId === null) return;

  const compared = await api
    .compare({ ...address, rules: ["cp"] })
    .catch((error) => (error instanceof InputError ? undefined : Promise.reject(error)));
  if (!compared) return;
  const sales = world.system.salesUnder(item, tickets);
  const pairOf = (stops, { from, to }) => `${stops[from].station} ${stops[to].station}`;
  const inFeed = [
    ...groupBy(
      item.quotas.keys(),
      (place) => `${item.quotas[place].originId} ${item.quotas[place].destinationId}`,
    ),
  ].map(([pair, places]) => [
    pair,
    Math.max(
      total(places.map((place) => item.quotas[place].quota)),
      total(places.map((place) => sales[place])),
    ),
  ]);
  const onCompare = [
    ...groupBy(compared.tickets.keys(), (place) => pairOf(compared.stops, compared.tickets[place])),
  ].map(([pair, places]) => [pair, total(places.map((place) => compared.inForce.quotas[place]))]);
  expect(compared.inForce.id).toBe(planId);
  if (!compared.tickets.some(({ bucket }) => bucket)) expect(onCompare).toEqual(inFeed);
  expect(total(compared.sold ?? [])).toBe(total(sales));
  expect((await api.simulateSales({ ...address, rules: ["cp"] })).inForce.passengers).toBeCloseTo(
    page.likelyPassengers,
  );
}

/** 5 and 1, across trains. Network rounds each departure's refusals to whole passengers. */
async function expectNetworkAgrees(from, refusedOnPages) {
  const { pending, unseated, total: counts } = await api.getNetwork({ from, within: 0 });
  expect(pending).toBe(0);
  const more = counts.refused - total(refusedOnPages);
  // Network also counts the ticket holders who have no seat.
  expect(unseated > 0 ? -more : Math.abs(more)).toBeLessThanOrEqual(refusedOnPages.length);
  for (const { originId: origin, destinationId: destination, couldMove } of (
    await api.listNetworkRows({ from, within: 0, pageSize: 1 })
  ).items) {
    const { items } = await api.listServing({ from, within: 0, origin, destination });
    expect(items.filter(({ couldTake, freeSeats }) => couldTake > freeSeats)).toEqual([]);
    expect(total(items.map((item) => item.couldMove))).toBe(couldMove);
  }
}

async function everythingOnToday() {
  // Today catches up for only a moment at each look, which may be too short on a busy machine.
  let shown = await api.getToday({});
  for (let look = 0; shown.pending > 0 && look < 10; look++) shown = await api.getToday({});
  const aside = await api.getToday({ setAside: true });
  expect([shown.pending, shown.others, total(shown.counts.map(({ departures }) => departures))]).toEqual([
    0,
    0,
    shown.items.length,
  ]);
  return {
    today: shown.today,
    items: [...shown.items, ...aside.items],
    notices: [...shown.notices, ...aside.notices],
  };
}

const causesIn = (items, trainId, className, date) =>
  items
    .filter(
      (item) =>
        item.trainId === trainId && item.className === (className ?? item.className) && item.date === date,
    )
    .flatMap(({ causes }) => causes.map(({ kind }) => kind));

export async function causesOnToday(trainId, className, date) {
  return causesIn((await everythingOnToday()).items, trainId, className, date);
}

/** 7. Trouble is never silent. */
function expectTroubleTold(world, departure, items) {
  const { train, trainClass, date, runs, tickets } = departure;
  const told = causesIn(items, train.id, trainClass.name, date);
  if (!runs) return expect(told.includes("cancelled") || tickets.length === 0).toBe(true);
  const capacity = capacityOf(world, departure, 0.1);
  const calls = train.stops.map(({ station }) => station);
  const heardOn = [...world.heard]
    .filter(([key]) => key === `${train.id} ${date}` || (train.id === 1 && key.startsWith("1 ")))
    .map(([, day]) => day)
    .sort()
    .at(-1);
  const expected = [
    aboard(world, train, tickets).some((load, segment) => load > capacity[segment]) && "oversold",
    tickets.some(({ origin, destination }) => !calls.includes(origin) || !calls.includes(destination)) &&
      "strays",
    tickets.length > 0 && daysFrom(heardOn, world.today) > 1 && "silent",
  ];
  expect(told).toEqual(expect.arrayContaining(expected.filter(Boolean)));
}

export async function expectAllStatements(world) {
  await expectNothingLostUnasked(world);
  await world.system.poll();
  const today = await everythingOnToday();
  expect(today.today).toBe(world.today);
  for (const { id, failure, unpublished, isPaused } of (await api.listSchedules({})).items)
    expect(today.notices.some((notice) => notice.kind === "schedule" && notice.id === id)).toBe(
      !isPaused && Boolean(failure ?? unpublished),
    );
  expect(today.notices.some(({ kind }) => kind === "bookings")).toBe(
    (await api.listRejectedBookings({})).total > 0,
  );
  await expectCeilingsToLapse(world);

  const files = [];
  for (const file of ["quotas", "pool", "caps"]) files.push(await exported({ file }));
  const views = [];
  for (const [view, order] of [
    ["quotas_long", ""],
    ["seats_long", "ORDER BY segment"],
    ["caps_long", 'ORDER BY "group"'],
  ])
    views.push(
      (await rows(`SELECT to_json(v) AS row FROM ${view} v WHERE status = 'published' ${order}`)).map(
        ({ row }) => row,
      ),
    );

  const [inResults, soldOnPages] = [[], new Map()];
  const refusedOnPages = new Map();
  for (const departure of await departuresNow(world)) {
    const { train, trainClass, date, address } = departure;
    world.lastSeen.set(trainClass.id, world.today);
    try {
      expectPastKept(world, departure, inResults);
      if (date < world.today) continue;
      const page = await api.getDeparture(address);
      soldOnPages.set(
        `${train.id} ${date}`,
        (soldOnPages.get(`${train.id} ${date}`) ?? 0) + (page.sold ?? 0),
      );
      refusedOnPages.set(date, [...(refusedOnPages.get(date) ?? []), page.refused]);
      expectNoSeatTwice(world, departure, page);
      expectNotShut(world, departure);
      await expectOneStory(world, departure, page, { files, views, today: today.items });
      expectTroubleTold(world, departure, today.items);
    } catch (error) {
      throw new Error(`${JSON.stringify(address)} on ${world.today}: ${error.stack}`, { cause: error });
    }
  }
  for (const [date, refused] of refusedOnPages) await expectNetworkAgrees(date, refused);
  // Every ticket counts, also one whose stop, class or bucket has gone.
  for (const [key, sold] of soldOnPages)
    expect([key, sold]).toEqual([
      key,
      world.system.ticketsOf(Number(key.split(" ")[0]), key.split(" ")[1]).length,
    ]);

  const dated = await rows(
    `SELECT FROM "Plan" WHERE id = ANY($1) AND date IS NOT NULL AND status = 'published'`,
    [inResults],
  );
  let inResultsNow = 0;
  for (const date of DATES.filter((day) => day < world.today)) {
    const { total: sums, withoutSales } = await api.getResults({ from: date, to: date });
    inResultsNow += sums.departures + withoutSales;
  }
  expect(inResultsNow).toBe(dated.length);
}
