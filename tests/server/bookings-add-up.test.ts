import fc from "fast-check";
import { groupBy, sum } from "@/lib/collections";
import { rejectedRetrier } from "@/lib/server/bookings/accept-bookings";
import { rebuildStaleAccounts } from "@/lib/server/bookings/rebuild-accounts";
import { store } from "@/lib/server/db/database";
import * as api from "@/lib/server/operations";
import { seededRandom } from "@/lib/statistics/random";
import { setClock } from "../support/clock";
import { rows, withTestDatabase } from "../support/database";
import { emptyTables } from "../support/empty-tables";
import { load } from "../support/imports";
import { addSmallTrain, editTrain, renameStation } from "../support/plans";
import { forAllAsync } from "../support/property";

withTestDatabase();

const DATE = "2025-03-10";
const NOW = Date.parse("2025-03-05T09:00Z");
const [SECOND, HOUR] = [1000, 3_600_000];
const PAIRS = [
  ["Aston", "Carlton"],
  ["Aston", "Bourne"],
];
const iso = (time) => new Date(time).toISOString();
let trainId;

async function begin() {
  setClock(iso(NOW));
  await api.setTimeZone({ timeZone: "UTC" });
  ({ trainId } = await addSmallTrain());
}
beforeEach(begin);

const event = (reference, passengers, more) => ({
  reference,
  passengers,
  train: "T",
  date: DATE,
  origin: "Aston",
  destination: "Carlton",
  bookedOn: "2025-03-05",
  ...more,
});
const events = (...items) => api.addBookingEvents({ events: items });
const departure = (...tickets) => ({
  train: "T",
  date: DATE,
  tickets: tickets.map((own) => ({ origin: "Aston", destination: "Carlton", ...own })),
});
const totals = (sold, time) =>
  api.saveBookingTotals({ at: time && iso(time), departures: [departure({ sold })] });
const booked = async () => (await api.getBookings({ trainId })).items[0]?.tickets ?? [];
const sold = async () => (await booked()).map((ticket) => ticket.sold);
const file = (header, ...lines) =>
  load(
    [[`train,date,origin,destination,${header}`, ...lines.map((line) => `T,${DATE},Aston,Carlton,${line}`)]],
    { kind: "bookings" },
  );

test("a late event for sales that totals have counted adds nothing", async () => {
  await totals(50);
  expect(await events(event("a", 50, { bookedOn: "2025-03-03" }))).toEqual({ changed: 0, unchanged: 1 });
  expect(await sold()).toEqual([50]);
});

test("totals that were counted before an event are added to it", async () => {
  await events(event("a", 1));
  await totals(80, NOW - 5 * SECOND);
  expect(await sold()).toEqual([81]);
});

test("totals that only confirm still shut out older ones", async () => {
  await totals(10, NOW - 2 * HOUR);
  await totals(10, NOW);
  await totals(60, NOW - HOUR);
  expect(await sold()).toEqual([10]);
});

test("a party can wait, be confirmed and cancel in one day", async () => {
  for (const item of [
    event("a", 10),
    event("w", 0, { waitlisted: 4 }),
    event("w", 4, { waitlisted: -4 }),
    event("w", -4),
  ])
    await events(item);
  expect(await booked()).toMatchObject([{ sold: 10, waitlisted: 0 }]);
});

test.each([[["Promo", undefined]], [[undefined, "Promo"]]])(
  "an event that comes with the buckets %j counts once",
  async (buckets) => {
    for (const bucket of buckets) await events(event("a", 10, { bucket }));
    expect(await booked()).toMatchObject([{ sold: 10, buckets: { Promo: 10 } }]);
  },
);

test.each([false, true])(
  "a cancellation by its reference alone comes off its sale's bucket (reversed: %s)",
  async (isReversed) => {
    const items = [event("p", 30, { bucket: "Promo" }), event("f", 10, { bucket: "Full" }), event("p", -30)];
    for (const item of isReversed ? items.toReversed() : items) await events(item);
    expect((await booked()).map(({ sold, buckets }) => [sold, buckets])).toEqual([[10, { Full: 10 }]]);
  },
);

test.each([
  ["a row for each seat", "reference,passengers", ["R,1", "R,1", "R,1"], 3],
  ["a row for each fare", "reference,remark,passengers", ["R,adult,2", "R,child,1"], 3],
  ["a row given twice", "reference,passengers", ["R,3", "R,3"], 3],
  ["a correction", "reference,passengers", ["R,2", "R,3"], 3],
])("a file with %s under one reference", async (_, header, lines, expected) => {
  for (let turn = 0; turn < 2; turn++) await file(header, ...lines);
  expect(await sold()).toEqual([expected]);
});

test("events with their own ids or times are told apart, and a clock that is far ahead shuts nothing out", async () => {
  await events(
    event("a", 9),
    event("a", -1, { id: "1" }),
    event("a", -1, { id: "2" }),
    event("a", -1, { id: "1" }),
  );
  await events(
    ...[2, 1, 2].map((hours) => event("a", -1, { bookedOn: undefined, at: iso(NOW - hours * HOUR) })),
  );
  expect(await sold()).toEqual([5]);
  await totals(7, NOW + 24 * HOUR);
  setClock(iso(NOW + HOUR));
  await totals(8, NOW + HOUR);
  expect(await sold()).toEqual([8]);
});

test.each([
  ["with its time", [event("a", 2, { at: iso(NOW + HOUR) })], 2],
  ["with an id", [event("a", 2, { id: "1" })], 2],
  ["seat by seat", ["1", "2"].map((id) => event("a", 1, { id })), 2],
  ["beside another sale", [event("a", 2, { id: "1" }), event("a", 3, { id: "2" })], 5],
])("a file's sale that comes again %s counts once", async (_, items, expected) => {
  await file("reference,passengers", "a,2");
  await totals(2);
  setClock(iso(NOW + HOUR));
  for (const item of items) await events(item);
  expect(await sold()).toEqual([expected]);
});

test("a sale and its refund in the same second are two events", async () => {
  await events(event("b", 10), ...[2, -2].map((count) => event("a", count, { at: iso(NOW) })));
  expect(await sold()).toEqual([10]);
});

test("a file with a row for each place on the waiting list counts them all", async () => {
  await file("reference,passengers,waitlisted", "R,0,1", "R,0,1", "R,0,1");
  expect(await booked()).toMatchObject([{ waitlisted: 3 }]);
});

test("undoing a file keeps what the reservation system has sent too", async () => {
  const [{ importId }] = await file("reference,passengers", "a,2", "b,3");
  await events(event("a", 2), event("c", 1));
  await api.undoImport({ id: importId });
  expect(await sold()).toEqual([3]);
});

test("a sale after its train has left is refused, in a message or a file, and a refund is not", async () => {
  await expect(events(event("a", 1, { bookedOn: "2025-03-11" }))).rejects.toThrow(
    "events.0.bookedOn: it was booked on 2025-03-11, after its train left",
  );
  await expect(file("reference,booking_date,passengers", "a,2025-03-11,1")).rejects.toThrow();
  await events(event("a", 3), event("a", -1, { bookedOn: "2025-03-11" }));
  expect(await sold()).toEqual([2]);
});

describe("bad rows", () => {
  const MIXED = [
    event("a", 2),
    event("b", 3, { origin: "Aston Town" }),
    event("c", 4, { train: "X", id: "1" }),
    event("d", "many"),
  ];
  const rejected = async () => (await api.listRejectedBookings({})).items.map(({ cause }) => cause);

  test("refuse the whole message, and are all named", async () => {
    const { details } = await events(...MIXED).catch((error) => error);
    expect([Object.keys(details.fields), await sold(), await rejected()]).toEqual([
      ["events.1", "events.2.train", "events.3.passengers"],
      [],
      [],
    ]);
  });

  test("are kept aside on request, shown until they are mended, and then counted once", async () => {
    for (let turn = 0; turn < 2; turn++) {
      const answer = await api.addBookingEvents({ events: MIXED, keepGood: true });
      expect(answer.rejected.map(({ path }) => path)).toEqual([
        "events.1",
        "events.2.train",
        "events.3.passengers",
      ]);
    }
    expect([await sold(), (await rejected()).length]).toEqual([[2], 3]);
    expect((await api.getToday({})).notices).toMatchObject([
      { kind: "bookings", text: expect.stringMatching(/^3 rows of bookings/) },
    ]);

    await renameStation("Aston", { aliases: ["Aston Town"] });
    await rejectedRetrier()();
    await events(event("c", 4, { id: "1" }), MIXED[1]);
    expect([await sold(), await rejected()]).toEqual([[9], [expect.stringMatching(/^passengers: /)]]);
    await api.discardRejectedBookings(
      (await api.listRejectedBookings({})).items.map(({ id }) => ({ id }))[0],
    );
    expect((await api.getToday({})).notices).toEqual([]);
  });

  test("are not taken as mended by another ticket of their booking", async () => {
    await api.addBookingEvents({ events: [event("a", 1, { destination: "Carltn" })], keepGood: true });
    await events(event("a", 1, { destination: "Bourne" }));
    expect(await rejected()).toHaveLength(1);
  });

  test("that repeat a departure are not counted by a retry", async () => {
    await api.saveBookingTotals({
      keepGood: true,
      departures: [departure({ sold: 10 }), departure({ sold: 3 })],
    });
    await rejectedRetrier()();
    expect([await sold(), await rejected()]).toEqual([[10], ["it is given twice"]]);
  });

  test("from a clock that is ahead do not undo later sales when they are retried", async () => {
    const departures = [departure({ sold: 20 }, { origin: "Astn", sold: 1 })];
    await api.saveBookingTotals({ keepGood: true, at: iso(NOW + 2 * HOUR), departures });
    setClock(iso(NOW + HOUR));
    await events(event("a", 5));
    await rejectedRetrier()();
    expect(await sold()).toEqual([25]);
  });

  test("in totals do not multiply the tickets for a stop that has gone", async () => {
    await events(event("a", 5, { destination: "Bourne" }));
    const { stops } = await api.getTrain({ id: trainId });
    await editTrain(trainId, {
      stops: stops.filter(({ name }) => name !== "Bourne").map(({ name }) => ({ station: name })),
    });
    const departures = [departure({ destination: "Bourne", sold: 5 }, { origin: "Astn", sold: 1 })];
    for (let turn = 0; turn < 2; turn++) await api.saveBookingTotals({ keepGood: true, departures });
    const [{ entries }] = await rows(`SELECT entries FROM "BookingAccount"`);
    expect(sum(entries.map((entry) => entry[2]))).toBe(5);
  });

  test("that are all of a departure's totals are no word of it", async () => {
    await api.saveBookingTotals({ keepGood: true, departures: [departure({ origin: "Astn", sold: 40 })] });
    expect((await api.getBookings({ trainId })).items).toEqual([]);
  });

  test("in totals leave the sales that they may be of, until later totals replace them", async () => {
    await totals(20);
    setClock(iso(NOW + HOUR));
    await api.saveBookingTotals({
      keepGood: true,
      departures: [departure({ origin: "Astn", sold: 25 }, { destination: "Bourne", sold: 5 })],
    });
    expect([await sold(), await rejected()]).toEqual([[5, 20], ["train T does not sell Astn → Carlton"]]);
    await totals(26);
    expect([await sold(), await rejected()]).toEqual([[26], []]);
  });
});

/** What can happen to a booking of some passengers, as changes to those sold and those waiting. */
const LIVES = [
  [[1, 0]],
  [
    [1, 0],
    [-1, 0],
  ],
  [[0, 1]],
  [
    [0, 1],
    [0, -1],
  ],
  [
    [0, 1],
    [1, -1],
  ],
  [
    [0, 1],
    [1, -1],
    [-1, 0],
  ],
];

const stories = fc.record({
  bookings: fc.array(
    fc.record({
      life: fc.constantFrom(...LIVES),
      size: fc.integer({ min: 1, max: 4 }),
      pair: fc.nat(1),
      bucket: fc.constantFrom("Full", "Promo"),
      start: fc.nat(60),
      gap: fc.integer({ min: 1, max: 12 }),
    }),
    { minLength: 1, maxLength: 8 },
  ),
  counts: fc.uniqueArray(fc.nat(90), { maxLength: 4 }),
  form: fc.constantFrom("times", "times and ids", "days"),
  seed: fc.nat(),
});

test("a true story comes back whole, however late, often and shuffled its events and totals come", () =>
  forAllAsync(
    stories,
    async ({ bookings, counts, form, seed }) => {
      await emptyTables(store().sql);
      await begin();
      const random = seededRandom(seed);
      const start = Date.parse("2025-03-01T00:30Z");
      const happenings = bookings.flatMap(({ life, size, pair, bucket, start: hour, gap }, number) =>
        life.map(([sale, wait], step) => ({
          pair,
          bucket,
          step,
          reference: `R${number}`,
          sale: sale * size,
          wait: wait * size,
          time: start + (hour + step * gap) * HOUR,
        })),
      );
      const truthAt = (time) =>
        PAIRS.flatMap(([origin, destination], pair) =>
          ["Full", "Promo"].map((bucket) => {
            const own = happenings.filter(
              (one) => one.pair === pair && one.bucket === bucket && one.time <= time,
            );
            return {
              origin,
              destination,
              bucket,
              sold: sum(own.map(({ sale }) => sale)),
              waitlisted: sum(own.map(({ wait }) => wait)),
            };
          }),
        );
      // Events that give only their day can be placed only beside totals that were counted as a day ended.
      const times = counts.map((hour) =>
        form === "days"
          ? Date.parse("2025-03-01T23:59:59.999Z") + (hour % 4) * 24 * HOUR
          : start + hour * HOUR,
      );
      const latest = Math.max(...times);
      const messages = [
        ...times.map(
          (time) => () =>
            api.saveBookingTotals({
              at: iso(time),
              departures: [{ train: "T", date: DATE, tickets: truthAt(time) }],
            }),
        ),
        ...happenings.flatMap(({ pair, bucket, step, reference, sale, wait, time }) => {
          const [origin, destination] = PAIRS[pair];
          const when =
            form === "days"
              ? { bookedOn: iso(time).slice(0, 10) }
              : { bookedOn: undefined, at: iso(time), id: form === "times" ? undefined : `${step}` };
          const send = (named) => () =>
            events(event(reference, sale, { origin, destination, waitlisted: wait, bucket: named, ...when }));
          // Only a booking's first event need name its bucket. One that the totals have counted may never come, unless it is that.
          if (step > 0 && time <= latest && random() < 0.3) return [];
          return [
            send(step === 0 || random() < 0.5 ? bucket : undefined),
            ...(random() < 0.4 ? [send(random() < 0.5 ? bucket : undefined)] : []),
          ];
        }),
      ];
      const twice = messages.flatMap((send) => (random() < 0.2 ? [send, send] : [send]));
      for (const { send } of twice
        .map((own) => ({ send: own, place: random() }))
        .sort((a, b) => a.place - b.place))
        await send();

      const expected = [...groupBy(truthAt(Infinity), ({ destination }) => destination).values()]
        .toReversed()
        .flatMap((own) => {
          const [count, waitlisted] = [
            sum(own.map((row) => row.sold)),
            sum(own.map((row) => row.waitlisted)),
          ];
          const buckets =
            count > 0
              ? Object.fromEntries(own.filter((row) => row.sold > 0).map((row) => [row.bucket, row.sold]))
              : undefined;
          return count + waitlisted > 0
            ? { origin: "Aston", destination: own[0].destination, sold: count, waitlisted, buckets }
            : [];
        });
      expect(await booked()).toEqual(expected);
      // Adding up from the start gives what was added up step by step.
      await rows(`UPDATE "BookingAccount" SET "isStale" = true, entries = '[]'`);
      await rebuildStaleAccounts();
      expect(await booked()).toEqual(expected);
    },
    40,
  ));
