import * as api from "@/lib/server/operations";
import { setClock } from "../support/clock";
import { withTestDatabase, rows } from "../support/database";
import { load, tryImport } from "../support/imports";
import { addSmallTrain, editTrain, exported, makeRun, publishedRun, renameStation } from "../support/plans";
import { stopsNamed } from "../support/network";
import { settleLeftDepartures } from "@/lib/server/bookings/settle-bookings";
import { loadBookedDays } from "@/lib/server/demand/history";
import { loadTrain } from "@/lib/server/network/trains";
import { nextTime } from "@/lib/server/runs/due-times";
import { store } from "@/lib/server/db/database";

withTestDatabase();

const DATE = "2025-03-10";
const PAIRS = [
  ["Aston", "Bourne"],
  ["Aston", "Carlton"],
  ["Bourne", "Carlton"],
];
const ON_DATE = { from: DATE, to: DATE };
let trainId, routeId;

beforeEach(async () => {
  setClock("2025-03-01T09:00");
  ({ trainId, routeId } = await addSmallTrain());
  for (let day = 15; day <= 28; day++)
    await api.saveDemand({ trainId, date: `2025-02-${day}`, passengers: [90, 60, 53] });
});

const totals = (counts, { date = DATE, at } = {}) =>
  api.saveBookingTotals({
    at,
    departures: [
      {
        train: "T",
        date,
        tickets: counts.map((sold, ticket) => ({
          origin: PAIRS[ticket][0],
          destination: PAIRS[ticket][1],
          sold,
        })),
      },
    ],
  });
const event = (reference, passengers, more = {}) => ({
  reference,
  passengers,
  train: "T",
  date: DATE,
  origin: "Aston",
  destination: "Carlton",
  bookedOn: "2025-03-01",
  ...more,
});
const events = (...items) => api.addBookingEvents({ events: items });
const file = (...lines) => [
  "train,date,origin,destination,passengers",
  ...lines.map((line) => `T,${DATE},${line}`),
];
const sold = async () =>
  (await api.getBookings({ trainId })).items.flatMap(({ tickets }) => tickets.map((ticket) => ticket.sold));
const version = async () => (await loadTrain(store(), trainId)).inputsVersion;
const history = async () => (await api.getDemand({ trainId, date: DATE })).passengers;

describe("taking bookings", () => {
  test("totals replace, and the same again changes nothing", async () => {
    expect(await totals([5, 20, 3])).toEqual({ changed: 1, unchanged: 0 });
    const before = await version();
    expect(await totals([5, 20, 3])).toEqual({ changed: 0, unchanged: 1 });
    expect(await version()).toBe(before);
    await totals([4, 25]);
    expect(await sold()).toEqual([4, 25]);
    expect(await rows(`SELECT FROM "BookingTotals"`)).toHaveLength(1);
  });

  test("totals that were counted before what is known are passed over", async () => {
    await totals([5, 20, 3]);
    expect(await totals([1, 1, 1], { at: new Date("2025-03-01T08:00").toISOString() })).toMatchObject({
      changed: 0,
    });
    expect(await sold()).toEqual([5, 20, 3]);
  });

  test("events count once in any order, also after totals have taken them in", async () => {
    await events(event("a", -1, { bookedOn: "2025-03-02" }));
    await events(event("a", 3), event("b", 2), event("a", 3));
    expect(await events(event("b", 2))).toEqual({ changed: 0, unchanged: 1 });
    expect(await sold()).toEqual([4]);
    await totals([0, 9]);
    await events(event("b", 2), event("c", 1));
    expect(await sold()).toEqual([10]);
  });

  test("events that arrive at once all count", async () => {
    await Promise.all(["a", "b", "c", "a", "b"].map((reference) => events(event(reference, 1))));
    expect(await sold()).toEqual([3]);
  });

  test.each([
    [{ train: "X" }, /events\.1\.train: there is no train/],
    [{ class: "First" }, /events\.1\.class/],
    [{ origin: "Carlton", destination: "Aston" }, /events\.1: train T does not sell Carlton → Aston/],
  ])("a fault names its item, and nothing is stored: %j", async (fault, message) => {
    await expect(events(event("a", 1), event("b", 1, fault))).rejects.toThrow(message);
    expect(await sold()).toEqual([]);
  });

  test("a file loads once, and undoing it brings back the earlier one", async () => {
    await load([file("Aston,Carlton,7")], { kind: "bookings" });
    const [{ importId }] = await load([file("Aston,Carlton,9")], { kind: "bookings" });
    expect((await load([file("Aston,Carlton,9")], { kind: "bookings" }))[0].importId).toBeNull();
    expect((await api.undoImport({ id: importId })).effects).toEqual([
      "2 tickets sold for train T will no longer count.",
    ]);
    expect(await sold()).toEqual([7]);
    expect(await history()).toBeNull();
  });

  test("a file with coming dates is asked about, and does not switch the days before it to a mean", async () => {
    const { files } = await tryImport([file("Aston,Carlton,7")]);
    expect(files[0].tally.questions.map(({ flag }) => flag)).toEqual(["--kind bookings|demand"]);
    expect((await api.compare({ trainId, date: "2025-03-05" })).source.demand).toBe("forecast");
    expect((await load([file("Aston,Carlton,7")], { kind: "demand" }))[0].tally.questions).toEqual([]);
  });

  test("they follow a renamed station and a new stop, and tell of a lost one", async () => {
    await totals([5, 20, 3]);
    await renameStation("Aston", { name: "Ashton" });
    const stops = (names) => api.updateRoute({ id: routeId, name: "T", stops: stopsNamed(names) });
    await stops("Ashton Mead Bourne Carlton");
    expect(await sold()).toEqual([5, 20, 3]);
    await stops("Ashton Carlton");
    expect((await api.compare({ trainId, date: DATE })).notes).toContainEqual(
      expect.stringMatching(/^8 tickets were sold to or from a stop/),
    );
    expect((await api.deleteTrain({ id: trainId, dryRun: true })).effects).toContain(
      "28 tickets sold for train T will no longer count.",
    );
  });
});

describe("when the train has left", () => {
  async function leave(lastWord = "2025-03-10T07:00") {
    setClock(lastWord);
    await totals([30, 50, 20]);
    setClock("2025-03-11T01:00");
    await settleLeftDepartures();
  }

  test("its bookings become history, and final sales replace them", async () => {
    await leave();
    expect(await history()).toEqual([30, 50, 20]);
    await load([file("Aston,Carlton,55")]);
    await totals([31, 50, 20]);
    await settleLeftDepartures();
    expect(await history()).toEqual([0, 55, 0]);
  });

  test("they replace demand that was only expected", async () => {
    await load([file("Aston,Carlton,99")], { kind: "demand" });
    await leave();
    expect(await history()).toEqual([30, 50, 20]);
  });

  test("bookings last heard of long before are not taken for its whole demand", async () => {
    await leave("2025-03-05T07:00");
    expect(await history()).toBeNull();
  });

  test("the days of its events teach the booking curves", async () => {
    await events(event("a", 40));
    setClock("2025-03-10T07:00");
    await events(event("a", -2, { bookedOn: DATE }));
    setClock("2025-03-11T01:00");
    await settleLeftDepartures();
    const { stops, classes } = await loadTrain(store(), trainId);
    expect((await loadBookedDays(store(), classes[0].id, stops))[0].log).toEqual({
      tickets: [1, 1],
      daysAhead: [9, 0],
      counts: [40, -2],
    });
    expect((await api.getPolicy({ trainId })).bookingCurve.source).toBe("learned");
  });
});

describe("planning on sale", () => {
  const LOAD = { ...ON_DATE, rule: undefined, aim: "load" };
  const ceilings = async () => (await exported(ON_DATE)).map(({ ceiling }) => ceiling);

  test("a few bookings are not taken for the day's demand", async () => {
    await totals([5, 15, 5]);
    const { demand, source } = await api.compare({ trainId, date: DATE });
    expect(source.bookings).toMatchObject({ sold: 25, daysBefore: 9, curves: "assumed" });
    expect(demand[0]).toBeGreaterThan(30);
    expect(demand[0]).toBeLessThan(90);
  });

  test("a waiting list is demand, but is not sold", async () => {
    await events(event("a", 10));
    const before = await api.compare({ trainId, date: DATE });
    await events(event("w", 0, { waitlisted: 6 }));
    const after = await api.compare({ trainId, date: DATE });
    expect([after.demand[1] - before.demand[1], after.sold[1]]).toEqual([expect.closeTo(6), 10]);
  });

  test("an oversold train keeps its sales, and sells no more there", async () => {
    await totals([60, 50, 0]);
    await publishedRun(LOAD);
    const [plan] = (await api.listPlans({})).items;
    expect((await exported(ON_DATE)).map((row) => row.sold)).toEqual(["60", "50", "0"]);
    expect((await ceilings()).slice(0, 2)).toEqual(["60", "50"]);
    expect(await api.getPlan({ id: plan.id })).toMatchObject({ reproduces: true, changedInputs: [] });
  });

  test("only a departure whose bookings have moved enough is planned again, with its reason", async () => {
    await totals([60, 30, 20]);
    await publishedRun(LOAD);
    const [first] = (await api.listPlans({})).items;
    expect((await makeRun(LOAD)).review.totals).toMatchObject({ plans: 1, unchanged: 1 });

    await totals([61, 30, 20]);
    expect((await api.getPlan({ id: first.id })).changedInputs).toEqual(["bookings"]);
    expect((await makeRun({ ...LOAD, ignoreUpTo: 0 })).review.totals.unchanged).toBe(0);
    expect((await makeRun(LOAD)).review.totals.unchanged).toBe(1);
    expect((await api.getPlan({ id: first.id })).changedInputs).toEqual([]);

    await totals([45, 30, 20]);
    const [change] = (await makeRun(LOAD)).review.changes;
    const { changes } = await api.getPlanDifference({ id: change.id, from: first.id });
    expect(changes.find(({ name }) => name === "Aston → Bourne").reason).toMatch(/^15 tickets are cancelled/);
  });

  test("a small change is not ignored if the seats have changed, or the release has come", async () => {
    const quotas = { ...ON_DATE, rule: "cp", selling: "quotas", ignoreUpTo: 500 };
    await totals([20, 30, 10]);
    await publishedRun(quotas);
    await editTrain(trainId, {
      classes: [{ ...(await api.getTrain({ id: trainId })).classes[0], seats: [99] }],
    });
    expect((await publishedRun(quotas)).review.totals.unchanged).toBe(0);
    setClock("2025-03-08T09:00");
    expect((await makeRun(quotas)).review.totals.unchanged).toBe(1);
    setClock("2025-03-09T09:00");
    expect((await makeRun(quotas)).review.totals.unchanged).toBe(0);
  });

  test("a large change waits for review while the others are published", async () => {
    const both = { ...LOAD, to: "2025-03-11", reviewAbove: 10 };
    await totals([60, 30, 20]);
    await publishedRun({ ...both, to: DATE });
    await totals([20, 75, 20]);
    const before = await ceilings();
    const { id } = await makeRun(both);
    expect(await api.publishRun({ id, unreviewed: true })).toEqual({ published: 1 });
    expect([(await api.getRun({ id })).waiting, await ceilings()]).toEqual([1, before]);
    expect(await api.publishRun({ id })).toEqual({ published: 1 });
    expect(await ceilings()).not.toEqual(before);
    await expect(api.publishRun({ id })).rejects.toThrow("has been published");
  });

  test("the control route gives what a run would publish, and stores nothing", async () => {
    await totals([60, 30, 20]);
    const { items } = await api.controlDepartures({ trainId, from: DATE, aim: "load" });
    expect((await api.listPlans({})).total).toBe(0);
    await publishedRun(LOAD);
    expect(items[0].tickets.map(({ ceiling }) => String(ceiling ?? ""))).toEqual(await ceilings());
    expect(items[0].tickets.some(({ ceiling }) => ceiling !== null)).toBe(true);
  });
});

test("an hourly schedule runs from its time until the day ends", () => {
  const next = (after) =>
    nextTime({ weekdays: [1], time: "06:15", timeZone: "UTC", hourly: true }, new Date(after)).toISOString();
  expect(next("2025-03-10T06:15Z")).toBe("2025-03-10T07:15:00.000Z");
  expect(next("2025-03-10T23:15Z")).toBe("2025-03-17T06:15:00.000Z");
});
