import { ConflictError } from "@/lib/errors";
import { handleRequest } from "@/lib/server/http/handle-request";
import * as api from "@/lib/server/operations";
import { rows, withTestDatabase } from "../../support/database";
import { demandOf, load, STOPS, storedDemand, tryImport } from "../../support/imports";
import { stopsNamed } from "../../support/network";
import { sendTotals, trainOnSale } from "../../support/on-sale";
import { addSmallTrain, cancelling, editTrain, publishNew } from "../../support/plans";

withTestDatabase();

const DATE = "2025-03-05";
const NONE = { passengers: 0, fares: 0, tickets: 0, plans: 0, edits: 0 };

/** 15 days of 10, 20 and 30 passengers, three fares, a plan in force, and 1, 2 and 4 tickets sold. */
async function busyTrain(options) {
  const train = await trainOnSale({ demand: [12, 24, 36], ...options });
  const address = { trainId: train.trainId, class: options?.classes?.at(-1) };
  await api.saveFares({ ...address, fares: ["1", "2", "3"] });
  await publishNew({ ...address, date: DATE });
  await sendTotals(DATE, [1, 2, 4], { class: address.class });
  return train;
}
const passengersOf = async (condition) =>
  Number((await rows(`SELECT sum(passengers) FROM demand_long WHERE ${condition}`))[0].sum);
const tryTrain = async (id, changes) =>
  api.updateTrain({ ...(await api.getTrain({ id })), ...changes, dryRun: true });

test("removing a stop names its passengers, fares and tickets, and a dry run leaves no trace", async () => {
  const { routeId: id } = await busyTrain();
  const traces = () =>
    rows(
      `SELECT (SELECT count(*) FROM "AuditEntry") AS audit, (SELECT count(*) FROM "Publication") AS feed, (SELECT count(*) FROM "Station") AS stations`,
    );
  const [before, lost, all] = [
    await traces(),
    await passengersOf("'Bourne' IN (origin, destination)"),
    await passengersOf("true"),
  ];
  const { effects, losses } = await api.updateRoute({
    id,
    name: "T",
    stops: stopsNamed("Aston Dale Carlton"),
    dryRun: true,
  });
  expect(losses).toEqual({ ...NONE, passengers: lost, fares: 2, tickets: 5 });
  expect(effects).toEqual([
    `${lost} passengers will leave the history of train T, which falls from ${all.toLocaleString("en-GB")} to ${all - lost} on 15 days.`,
    "5 tickets sold to or from Bourne will no longer fit train T. Each keeps a seat until it is refunded.",
    "2 fares of train T will go.",
    "Dale will be added as a new station.",
    "What is on sale under 1 plan of train T will be cut to fit.",
  ]);
  expect([await traces(), (await api.getRoute({ id })).stops[1].name]).toEqual([before, "Bourne"]);
});

test("a reversed route loses everything, and one with a stop more loses nothing", async () => {
  const { routeId: id } = await busyTrain();
  const lossesOf = async (names) =>
    (await api.updateRoute({ id, name: "T", stops: stopsNamed(names), dryRun: true })).losses;
  expect(await lossesOf("Carlton Bourne Aston")).toEqual({
    ...NONE,
    passengers: await passengersOf("true"),
    fares: 3,
    tickets: 7,
  });
  expect(await lossesOf("Aston Bourne Carlton Dover")).toEqual(NONE);
});

test("a train's edits name what they lose, and only then", async () => {
  const { trainId } = await busyTrain({ classes: ["Second", "First"] });
  const [second, first] = (await api.getTrain({ id: trainId })).classes;
  const lossesOf = async (changes) => (await tryTrain(trainId, changes)).losses;
  expect(await lossesOf({ name: "U", classes: [second, { ...first, name: "Club", seats: [6] }] })).toEqual(
    NONE,
  );
  expect(await lossesOf(cancelling("2025-03-06"))).toEqual(NONE);
  expect(await lossesOf(cancelling(DATE))).toEqual({ ...NONE, tickets: 7, plans: 1 });
  expect(await lossesOf({ classes: [second, { ...first, seats: [4] }] })).toEqual({ ...NONE, tickets: 2 });
  expect(await lossesOf({ classes: [second] })).toEqual({
    ...NONE,
    passengers: await passengersOf("class = 'First'"),
    fares: 3,
    tickets: 7,
    plans: 1,
  });
});

test("an edit is refused if it would lose more than was accepted, as when a ticket is sold meanwhile", async () => {
  const { trainId } = await busyTrain();
  const { losses } = await tryTrain(trainId, cancelling(DATE));
  await sendTotals(DATE, [2, 2, 4]);
  const refusal = await editTrain(trainId, { ...cancelling(DATE), acceptLosses: losses }).catch(
    (error) => error,
  );
  expect([refusal instanceof ConflictError, refusal.details.losses.tickets]).toEqual([true, 8]);
  expect((await api.getTrain({ id: trainId })).calendar.exceptions).toEqual([]);
  await editTrain(trainId, { ...cancelling(DATE), acceptLosses: refusal.details.losses });
  expect((await api.getTrain({ id: trainId })).calendar.exceptions).toHaveLength(1);
});

test("an import tells lost figures from changed ones, and is held if it loses more than was accepted", async () => {
  await load([STOPS, demandOf("01,Aston,Bourne,5", "01,Aston,Carlton,7")]);
  expect(await tryImport([demandOf("02,Aston,Bourne,1")], {}, { acceptLosses: NONE })).toMatchObject({
    isStored: true,
    effects: [],
  });
  expect(await tryImport([demandOf("01,Aston,Bourne,4")], {}, { acceptLosses: NONE })).toMatchObject({
    isSound: true,
    isStored: false,
    losses: { ...NONE, passengers: 7 },
    effects: [
      "7 passengers will leave the history of train G1, which falls from 12 to 5 on 1 day.",
      "Other figures in the history of train G1 will change for 1 departure, from 5 to 4 passengers.",
    ],
  });
  expect(await storedDemand()).toContain("01,Aston,Carlton,7");
  expect((await tryImport([demandOf("01,Aston,Bourne,4")])).isStored).toBe(true);
});

test("an import names the typed edits that it overwrites", async () => {
  await load([STOPS]);
  await editTrain(1, { ...cancelling("2099-01-01"), classes: [{ name: "", seats: [70] }] });
  expect(await tryImport([STOPS], {}, { dryRun: true })).toMatchObject({
    losses: { edits: 1 },
    effects: ["Train G1 was edited by hand, and the import overwrites its seats."],
  });
});

test("deleting a station names its adjustments, and leaves Borrow history fit to save", async () => {
  const { trainId, routeId } = await trainOnSale();
  const [aston, bourne] = (await api.getTrain({ id: trainId })).stops.map(({ station }) => station);
  await api.createAdjustment({
    trainId,
    first: DATE,
    last: DATE,
    origin: bourne,
    kind: "percent",
    amount: 10,
    note: "Fair",
  });
  await api.saveBorrowing({
    trainId,
    similarTrainId: null,
    percent: 100,
    stops: [{ station: bourne, like: aston }],
  });
  await api.updateRoute({ id: routeId, name: "T", stops: stopsNamed("Aston Carlton") });
  expect((await api.deleteStation({ id: bourne })).effects).toContain(
    "Train T will lose 1 forecast adjustment and 1 choice in Borrow history.",
  );
  expect((await api.getForecast({ trainId })).borrowing.stops).toEqual([]);
});

describe("a save from an older copy", () => {
  const put = async (path, body) => {
    const response = await handleRequest(
      new Request(`http://127.0.0.1/api/v1${path}`, { method: "PUT", body: JSON.stringify(body) }),
    );
    return { status: response.status, ...(await response.json()) };
  };

  test("gets 409 and leaves a colleague's class and cancellation, while one with no version works as it is", async () => {
    const { trainId: id } = await addSmallTrain();
    const { version, name, routeId, calendar, classes } = await api.getTrain({ id });
    await editTrain(id, { ...cancelling(DATE), classes: [...classes, { name: "First", seats: [9] }] });
    const now = await api.getTrain({ id });
    const copy = { name, routeId, calendar, classes };
    expect(await put(`/trains/${id}`, { ...copy, version })).toMatchObject({
      status: 409,
      error: { code: "conflict", currentVersion: now.version },
    });
    expect(await api.getTrain({ id })).toEqual(now);
    const saved = await put(`/trains/${id}`, copy);
    expect([saved.status, saved.version]).toEqual([200, (await api.getTrain({ id })).version]);
  });

  test("is refused after an import too, but not after sales, demand or plans", async () => {
    const { trainId: id } = await trainOnSale();
    const copy = await api.getTrain({ id });
    await publishNew({ trainId: id, date: DATE });
    await sendTotals(DATE, [1, 2, 4]);
    await api.saveDemand({ trainId: id, passengers: [1, 1, 1] });
    const { version } = await api.updateTrain(copy);
    await load([["train,seats", "T,70"]], { kind: "seats" });
    await expect(api.updateTrain({ ...copy, version })).rejects.toThrow("has been changed since");
  });

  test("of a route or a station is refused", async () => {
    const route = await api.getRoute({ id: (await addSmallTrain()).routeId });
    const [station] = (await api.listStations({})).items;
    await api.updateRoute({ ...route, name: "Main" });
    await load([["station,alias", "Aston,Aston Central"]]);
    await expect(api.updateRoute(route)).rejects.toBeInstanceOf(ConflictError);
    await expect(api.updateStation(station)).rejects.toBeInstanceOf(ConflictError);
  });
});

test("many edits at once do not wait for each other's connections", async () => {
  const { trainId } = await addSmallTrain();
  const days = Array.from(
    { length: 40 },
    (_, day) => `2025-0${1 + (day % 2)}-${String(1 + (day >> 1)).padStart(2, "0")}`,
  );
  await Promise.all(days.map((date) => api.saveDemand({ trainId, date, passengers: [1, 2, 3] })));
  expect((await api.getTrain({ id: trainId })).classes[0].history.days).toBe(40);
});
