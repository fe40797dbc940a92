import { store, transaction } from "@/lib/server/db/database";
import { loadStoredDepartures } from "@/lib/server/departures/load-departure";
import { loadTrain } from "@/lib/server/network/trains";
import * as api from "@/lib/server/operations";
import { addDays, datesFrom } from "@/lib/service-date";
import { setClock } from "../support/clock";
import { rows, withTestDatabase } from "../support/database";
import { addPaperTrain, stopsNamed } from "../support/network";
import { expectNear, poissonCounts, START } from "../support/sales";

withTestDatabase();

const USUAL = [100, 20, 30, 40, 50, 60];
const NEXT = addDays(START, 15);
const daysOf = (passengersOn) =>
  Object.fromEntries(datesFrom(START, 15).map((date, day) => [date, passengersOn(day)]));
const steadyTrain = (options) => addPaperTrain({ days: daysOf(() => USUAL), ...options });
function noisyTrain() {
  const count = poissonCounts(2);
  return addPaperTrain({ days: daysOf(() => USUAL.map(count)) });
}
const demandOn = async (trainId, date) => (await api.compare({ trainId, date })).demand;
const stationsOf = async (trainId) => (await loadTrain(store(), trainId)).stops.map(({ station }) => station);

test("a date after the history gets the forecast, and any other its own figures", async () => {
  const { trainId } = await noisyTrain();
  const dates = [NEXT, START, "2024-01-01", undefined];
  const departures = await transaction(async (tx) => {
    const train = await loadTrain(tx, trainId);
    return loadStoredDepartures(tx, train, train.classes[0], dates);
  });
  const loaded = dates.map(departures.on);
  expect(
    loaded.map(({ provenance: source, inputs: departure }) => [
      source.demand,
      source.days,
      "variance" in departure,
    ]),
  ).toEqual([
    ["forecast", 15, true],
    ["day", 1, false],
    ["mean", 15, true],
    ["mean", 15, true],
  ]);
  await expect(api.compare({ trainId, demand: "forecast" })).rejects.toThrow("Give a date");
  await expect(api.compare({ trainId, demand: "forecast", date: START })).rejects.toThrow(
    `no demand before ${START}`,
  );
});

test("later sales and quotas cannot change a forecast", async () => {
  const { trainId } = await noisyTrain();
  const date = addDays(START, 14);
  const forecasts = async () => [
    await api.getForecast({ trainId, from: date }),
    (await api.compare({ trainId, date, demand: "forecast" })).demand,
  ];
  const before = await forecasts();
  for (const later of [date, NEXT])
    await api.saveDemand({ trainId, date: later, passengers: [999, 0, 0, 0, 0, 1] });
  const plan = await api.createPlan({ trainId, date, rule: "cea" });
  await api.publishPlan({ ...plan, inForce: null });
  expect(await forecasts()).toEqual(before);
});

test("a plan on a forecast reproduces, keeps the notes, and goes stale when the forecast moves", async () => {
  setClock(`${NEXT}T00:00`);
  const { trainId } = await noisyTrain();
  const change = { trainId, first: NEXT, last: NEXT, kind: "percent", amount: 10, note: "Concert" };
  const adjustment = await api.createAdjustment(change);
  const { id } = await api.createPlan({ trainId, date: NEXT, rule: "equal-chance", seats: 90 });
  expect(await api.getPlan({ id })).toMatchObject({
    reproduces: true,
    changedInputs: [],
    source: { demand: "forecast", forecast: { adjustments: ["Concert"] } },
    comparison: { variance: (await api.compare({ trainId, date: NEXT })).variance },
  });
  await api.deleteAdjustment(adjustment);
  expect(await api.getPlan({ id })).toMatchObject({ reproduces: true, changedInputs: ["demand"] });
});

test("a plan goes stale when only the variance moves", async () => {
  setClock(`${NEXT}T00:00`);
  const { trainId } = await steadyTrain();
  const { id } = await api.createPlan({ trainId, date: NEXT, rule: "cea" });
  const { demand } = await api.compare({ trainId, date: NEXT });
  await api.createEvent({ name: "Final", first: NEXT, last: NEXT });
  expect(await api.compare({ trainId, date: NEXT })).toMatchObject({
    demand,
    notes: [expect.stringContaining("Final has no stated change")],
  });
  expect((await api.getPlan({ id })).changedInputs).toEqual(["demand"]);
});

test("adjustments apply in order, to their days and tickets", async () => {
  const { trainId } = await steadyTrain();
  const [shanghai, nanjing] = await stationsOf(trainId);
  const change = { trainId, first: NEXT, last: NEXT, note: "Why" };
  await api.createAdjustment({
    ...change,
    origin: shanghai,
    destination: nanjing,
    kind: "passengers",
    amount: 10,
  });
  await api.createAdjustment({ ...change, origin: shanghai, kind: "percent", amount: 50 });
  expectNear(await demandOn(trainId, NEXT), [15, 30, 45, 40, 50, 60], 1e-9);
  const { forecast } = await api.getForecast({ trainId, days: 2, ticket: 0 });
  expectNear(
    forecast.flatMap(({ expected, unadjusted }) => [expected, unadjusted]),
    [15, 100, 100, 100],
    1e-9,
  );

  const create = (more) => api.createAdjustment({ ...change, kind: "percent", amount: 5, ...more });
  await expect(create({ origin: nanjing, destination: shanghai })).rejects.toThrow(
    "sells no such station pair",
  );
  await expect(create({ note: " " })).rejects.toThrow("note: Say why");
  await expect(create({ amount: -101 })).rejects.toThrow("amount: Demand cannot fall");
  await expect(create({ last: START })).rejects.toThrow("last: The last day is before the first");
});

test("an event holds for its train or for all, until it is deleted", async () => {
  const [{ trainId }, other] = [await steadyTrain(), await steadyTrain({ name: "G2" })];
  const firstTickets = async () => [
    (await demandOn(trainId, NEXT))[0],
    (await demandOn(other.trainId, NEXT))[0],
  ];
  const event = { name: "Fair", first: NEXT, last: NEXT, percent: 20 };
  const { id } = await api.createEvent({ ...event, trainId });
  expectNear(await firstTickets(), [120, 100], 1e-9);
  expect((await api.listEvents({ search: "g1" })).items).toEqual([
    { ...event, id, trainId, trainName: "G1", isLearned: false },
  ]);
  await api.updateEvent({ ...event, id });
  expectNear(await firstTickets(), [120, 120], 1e-9);
  await api.deleteEvent({ id });
  expectNear(await firstTickets(), [100, 100], 1e-9);
  await expect(api.updateEvent({ ...event, id })).rejects.toThrow("That event does not exist");
  await expect(api.createEvent({ ...event, trainId: 99 })).rejects.toThrow("That train does not exist");
});

test("the range of a whole train allows for all its tickets straying together on an event", async () => {
  const { trainId } = await steadyTrain();
  await api.createEvent({ name: "Fair", first: NEXT, last: NEXT, percent: 0 });
  const [fair, ordinary] = (await api.getForecast({ trainId, days: 2 })).forecast;
  expectNear(fair.high - fair.low, 2 * 1.28 * 0.15 * 300, 0.1);
  expect(ordinary.high - ordinary.low).toBeLessThan(40);
});

test("a new train borrows until its own sales take over", async () => {
  const { trainId: similarTrainId, routeId } = await steadyTrain();
  const { id: trainId } = await api.createTrain({
    name: "New",
    routeId,
    classes: [{ name: "", seats: [500] }],
  });
  expect((await api.getForecast({ trainId })).isEmpty).toBe(true);
  await expect(api.saveBorrowing({ trainId, similarTrainId: trainId })).rejects.toThrow("another train");
  await api.saveBorrowing({ trainId, similarTrainId, percent: 50 });
  expectNear(await demandOn(trainId, NEXT), [50, 10, 15, 20, 25, 30], 1e-9);
  for (const date of datesFrom(START, 7))
    await api.saveDemand({ trainId, date, passengers: [10, 10, 15, 20, 25, 30] });
  expectNear((await demandOn(trainId, NEXT))[0], 30, 1e-9);
  expect((await api.deleteTrain({ id: similarTrainId })).effects).toContain(
    "Train New will lose 1 choice in Borrow history.",
  );
  expectNear((await demandOn(trainId, NEXT))[0], 10, 1e-9);
});

test("a new stop borrows from a similar one", async () => {
  const { trainId, routeId } = await steadyTrain();
  await api.updateRoute({ id: routeId, name: "Main", stops: stopsNamed("Shanghai Wuxi Nanjing Beijing") });
  const [, wuxi, nanjing] = await stationsOf(trainId);
  await api.saveBorrowing({ trainId, percent: 10, stops: [{ station: wuxi, like: nanjing }] });
  const { demand, notes } = await api.compare({ trainId, date: NEXT });
  expectNear(demand, [10, 100, 30, 0, 5, 50], 1e-9);
  expect(notes).toEqual(["No history to forecast from, and none borrowed: Wuxi → Nanjing."]);
});

test("a ticket that sold its quota counts as sold out, but only if the plan was in force during the sale", async () => {
  const { trainId } = await addPaperTrain({
    days: daysOf((day) => [day === 14 ? 1000 : 800 + 9 * day, 0, 0, 0, 0, 0]),
  });
  const date = addDays(START, 14);
  const before = await api.getForecast({ trainId, ticket: 0 });
  expect(before.soldOut).toEqual([]);
  const plan = await api.createPlan({ trainId, date, rule: "cea" });
  await api.publishPlan({ ...plan, inForce: null });
  expect(await api.getForecast({ trainId, ticket: 0 })).toEqual(before);

  await rows(`UPDATE "Publication" SET at = $1::date, "toldOn" = $1`, [addDays(date, -3)]);
  const { soldOut, history } = await api.getForecast({ trainId, ticket: 0 });
  expect(soldOut).toMatchObject([{ ticket: 0, soldOutDays: 1, isAlways: false }]);
  expect(history.at(-1)).toMatchObject({ date, sales: 1000, soldOut: true });
  expect(history.at(-1).demand).toBeGreaterThan(1000);
  // It can no longer be withdrawn, but had that been done before the day, it would have held nothing back.
  await expect(api.withdrawPlan({ id: plan.id })).rejects.toThrow("its train left");
  setClock(`${addDays(date, -2)}T09:00`);
  await api.withdrawPlan({ id: plan.id });
  expect(await api.getForecast({ trainId, ticket: 0 })).toEqual(before);
});

test("figures that were loaded before a plan was published were not held back by it", async () => {
  const date = "2031-01-01";
  const { trainId } = await addPaperTrain({ days: { [date]: [1000, 0, 0, 0, 0, 0] } });
  await api.publishPlan({ ...(await api.createPlan({ trainId, date, rule: "cea" })), inForce: null });
  await api.updateTrain({ ...(await api.getTrain({ id: trainId })), classes: [{ name: "", seats: [5000] }] });
  expect((await api.getForecast({ trainId })).soldOut).toEqual([]);
});

test("only the days on which the train runs are forecast, and an unknown ticket is refused", async () => {
  const { trainId } = await steadyTrain({
    calendar: { operatingDays: [5], validFrom: null, validTo: null, exceptions: [] },
  });
  expect((await api.getForecast({ trainId, days: 14 })).forecast.map(({ date }) => date)).toEqual([
    "2025-01-24",
    "2025-01-31",
  ]);
  await expect(api.getForecast({ trainId, ticket: 6 })).rejects.toThrow("only 6 tickets");
});
