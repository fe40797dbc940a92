import * as api from "@/lib/server/operations";
import { setClock } from "../../support/clock";
import { rows, withTestDatabase } from "../../support/database";
import { demandOf, load } from "../../support/imports";
import { stopsNamed } from "../../support/network";
import { lastItem, sendTotals, trainOnSale } from "../../support/on-sale";
import { editTrain, exported, publishNew } from "../../support/plans";

withTestDatabase();

const DATE = "2025-03-05";
const idOf = async (name) => (await api.listStations({ search: name })).items[0].id;
const merge = async (name, into) => api.mergeStation({ id: await idOf(name), into: await idOf(into) });
const demandOn = async (date) => (await api.getDemand({ trainId: 1, date })).passengers;
const figuresOf = ({ quotas }) => quotas.map(({ quota, ceiling, sold }) => [quota, ceiling, sold]);

test("history, fares, bookings, limits, adjustments and plans all follow, and nothing on sale changes", async () => {
  const { trainId } = await trainOnSale();
  const bourne = await idOf("Bourne");
  const ticketLimits = [{ origin: "Aston", destination: "Bourne", max: 30 }];
  await api.saveFares({ trainId, fares: ["1", "2", "3"] });
  await api.createAdjustment({
    trainId,
    first: DATE,
    last: DATE,
    origin: bourne,
    kind: "percent",
    amount: 50,
    note: "Fair",
  });
  await api.saveDateLimits({ trainId, date: DATE, settings: { ticketLimits } });
  await api.savePolicy({ trainId, rule: "cp", settings: { ticketLimits } });
  await api.saveBuckets({
    trainId,
    sets: [
      {
        origin: "Bourne",
        buckets: [
          { name: "Full", share: 0.5 },
          { name: "Saver", share: 0.5, price: 0.5 },
        ],
      },
    ],
  });
  await sendTotals(DATE, [1, 2, 4]);
  const planId = await publishNew({ trainId, date: DATE });
  const state = async () => {
    const { demand, fares, sold, outcomes } = await api.compare({ trainId, date: DATE, rules: ["cp"] });
    return [
      demand,
      fares,
      sold,
      outcomes[0].quotas,
      figuresOf(await lastItem(DATE)),
      (await api.getPlan({ id: planId })).changedInputs,
    ];
  };
  const before = await state();

  const { id: into } = await api.createStation({ name: "Nanjing" });
  expect(Object.values((await merge("Bourne", "Nanjing")).losses)).toEqual([0, 0, 0, 0, 0]);
  expect(await state()).toEqual(before);
  expect(await lastItem(DATE)).toMatchObject({
    planId,
    cutFor: [],
    stops: [{}, { station: into, name: "Nanjing" }, {}],
  });
  expect((await exported())[0].destination).toBe("Nanjing");
  expect(
    await rows(`SELECT DISTINCT destination_id AS id FROM quotas_long WHERE destination = 'Nanjing'`),
  ).toEqual([{ id: into }]);
  expect(JSON.stringify([await api.listDateLimits({}), await api.getPolicy({ trainId })])).not.toMatch(
    new RegExp(`Bourne|${bourne}`),
  );

  const refund = {
    train: "T",
    date: DATE,
    origin: bourne,
    destination: "Carlton",
    passengers: -1,
    reference: "R",
    bookedOn: "2025-03-01",
  };
  await api.addBookingEvents({ events: [refund] });
  expect((await api.getDeparture({ trainId, date: DATE })).sold).toBe(6);
});

test("history that a mistyped stop has hidden comes back", async () => {
  const { routeId: id } = await trainOnSale();
  const before = await demandOn("2025-02-20");
  await api.updateRoute({ id, name: "T", stops: stopsNamed("Aston Nanjing Carlton") });
  await merge("Bourne", "Nanjing");
  expect(await demandOn("2025-02-20")).toEqual(before);
  expect((await api.getForecast({ trainId: 1 })).notes.join()).not.toMatch(/no history/);
});

describe("where a train calls at both", () => {
  const FILES = [
    ["train,station,seats", "G1,Aston,100", "G1,North,80", "G1,South,90", "G1,Carlton,"],
    demandOf(
      "01,Aston,North,1",
      "01,Aston,South,2",
      "01,Aston,Carlton,4",
      "01,North,South,8",
      "01,North,Carlton,16",
      "01,South,Carlton,32",
    ),
    ["origin,destination,fare", "Aston,North,5", "Aston,South,6", "North,Carlton,7", "North,South,1"],
  ];
  const totals = (...tickets) =>
    api.saveBookingTotals({
      departures: [
        {
          train: "G1",
          date: DATE,
          tickets: tickets.map(([origin, destination, sold]) => ({ origin, destination, sold })),
        },
      ],
    });
  beforeEach(async () => {
    setClock("2025-03-01T09:00");
    await load(FILES);
  });

  test("in turn, they become one stop whose passengers add up, and old files still load", async () => {
    const { losses, effects } = await merge("North", "South");
    expect([losses.passengers, losses.fares]).toEqual([8, 1]);
    expect(effects).toContainEqual(expect.stringMatching(/^G1 calls at both, and will have one stop there/));
    const state = async () => [
      await demandOn("2025-01-01"),
      (await api.getFares({ trainId: 1 })).fares,
      (await api.getTrain({ id: 1 })).stops.length,
    ];
    const after = [[3, 4, 48], ["6", null, "7"], 3];
    expect(await state()).toEqual(after);
    await load(FILES);
    expect(await state()).toEqual(after);
  });

  test("tickets and limits of both hold, also from a sender that still lists both", async () => {
    const ticketLimits = [
      { origin: "Aston", destination: "North", pin: 20 },
      { origin: "Aston", destination: "South", pin: 30 },
      { origin: "North", destination: "Carlton", closed: true },
      { origin: "North", destination: "South", max: 3 },
    ];
    await api.saveDateLimits({ trainId: 1, date: DATE, settings: { ticketLimits } });
    await publishNew({ trainId: 1, date: DATE });
    await totals(["Aston", "North", 1], ["Aston", "South", 2]);
    await merge("North", "South");
    expect((await api.getDeparture({ trainId: 1, date: DATE })).sold).toBe(3);
    await totals(["Aston", "North", 2], ["Aston", "South", 3], ["North", "South", 0]);
    expect((await api.getDeparture({ trainId: 1, date: DATE })).sold).toBe(5);
    expect((await lastItem(DATE)).quotas.map(({ ceiling }) => ceiling)).toEqual([30, null, 0]);
    await publishNew({ trainId: 1, date: DATE });
    expect((await lastItem(DATE)).quotas.map(({ quota }) => quota)).toEqual([30, expect.any(Number), 0]);
  });

  test("tickets between the two, or stops between them, refuse the merge", async () => {
    await totals(["North", "South", 2]);
    await expect(merge("North", "South")).rejects.toThrow("2 tickets between North and South are still held");
    await expect(merge("Aston", "South")).rejects.toThrow(
      "of train G1, calls at both Aston and South with other stops between",
    );
    await expect(merge("Aston", "Aston")).rejects.toThrow("Choose another station");
  });

  test("the stop keeps the seats with which the train left the second, and the view has one row a pair", async () => {
    await merge("North", "South");
    expect((await api.getTrain({ id: 1 })).classes[0].seats).toEqual([100, 90]);
    expect(await rows(`SELECT origin, destination, passengers FROM demand_long ORDER BY 3`)).toEqual([
      { origin: "Aston", destination: "South", passengers: 3 },
      { origin: "Aston", destination: "Carlton", passengers: 4 },
      { origin: "South", destination: "Carlton", passengers: 48 },
    ]);
  });

  test("totals that call the merged station by its code or an alias add up", async () => {
    await api.updateStation({ id: await idOf("North"), name: "North", code: "N1", aliases: ["Nord"] });
    await merge("North", "South");
    await totals(["Aston", "N1", 11], ["Aston", "South", 25], ["Nord", "Carlton", 1], ["Nord", "South", 0]);
    expect((await api.getDeparture({ trainId: 1, date: DATE })).sold).toBe(37);
    await expect(totals(["Aston", "South", 1], ["Aston", "South", 2])).rejects.toThrow("an earlier row has");
  });

  test("tickets that were sold while it called at both with stops between refuse the merge", async () => {
    await totals(["Aston", "Carlton", 10]);
    await api.updateRoute({ id: 1, name: "G1", stops: stopsNamed("North South Carlton") });
    await expect(merge("Aston", "South")).rejects.toThrow(
      "10 tickets to or from Aston or South are still held",
    );
  });

  test("an import of stops can still be undone", async () => {
    const [{ importId: id }] = await load([[...FILES[0].slice(0, -1), "G1,Carlton,90", "G1,Dover,"]]);
    await merge("North", "South");
    await api.undoImport({ id });
    expect((await api.getTrain({ id: 1 })).stops.map(({ name }) => name)).toEqual([
      "Aston",
      "South",
      "Carlton",
    ]);
  });

  test("a code typed on the route that would merge two stations counts as a loss", async () => {
    await api.createStation({ name: "Dover", code: "DV" });
    const { stops } = await api.getRoute({ id: 1 });
    stops[1] = { ...stops[1], code: "DV", isRenamed: true };
    await expect(api.updateRoute({ id: 1, name: "G1", stops, acceptLosses: {} })).rejects.toThrow(
      "North will become part of Dover (DV) for good",
    );
  });

  test("the tickets of a deleted train hold up a merge and the deletion of a station", async () => {
    await totals(["North", "South", 7]);
    await api.deleteRoute({ id: 1 });
    await expect(merge("North", "South")).rejects.toThrow("7 tickets between North and South");
    await expect(api.deleteStation({ id: await idOf("North") })).rejects.toThrow(
      "7 tickets to or from North",
    );
    expect((await api.deleteStation({ id: await idOf("Aston"), dryRun: true })).effects).toContainEqual(
      expect.stringMatching(/^1 day of history/),
    );
  });

  test("a deleted train's limits and fares are merged as those of any other", async () => {
    const ticketLimits = [
      { origin: "Aston", destination: "North", pin: 20 },
      { origin: "Aston", destination: "South", pin: 30 },
    ];
    await api.saveDateLimits({ trainId: 1, date: DATE, settings: { ticketLimits } });
    await api.saveFares({ trainId: 1, fares: ["15", "16", "17", "18", "19", "20"] });
    await api.deleteRoute({ id: 1 });
    await merge("North", "South");
    await api.restoreDeleted((await api.listDeleted({})).items[0]);
    expect((await api.getFares({ trainId: 1 })).fares).toEqual(["16", "17", "20"]);
    await publishNew({ trainId: 1, date: DATE });
    expect((await lastItem(DATE)).quotas[0].quota).toBe(30);
  });

  test("a train that was deleted before the merge is restored with one stop", async () => {
    await api.deleteRoute({ id: 1 });
    await merge("North", "South");
    await api.restoreDeleted((await api.listDeleted({})).items[0]);
    expect(await demandOn("2025-01-01")).toEqual([3, 4, 48]);
  });
});

test("an undo after a merge does not bring the merged station back", async () => {
  await load([["train,station", "G1,Aston", "G1,Bourne"]]);
  const [{ importId: id }] = await load([["train,station", "G1,Aston", "G1,Bourne", "G1,Carlton"]]);
  await api.createStation({ name: "Nanjing" });
  await merge("Bourne", "Nanjing");
  await api.undoImport({ id });
  expect((await api.listStations({})).items.map(({ name, routes }) => [name, routes > 0])).toEqual([
    ["Aston", true],
    ["Nanjing", true],
  ]);
});

test("every column that names a station has been merged", async () => {
  await api.loadExamples({});
  const [{ station }] = (await api.getTrain({ id: 2 })).stops;
  await api.mergeStation({ id: station, into: (await api.createStation({ name: "Twin" })).id });
  const holding = [];
  for (const { name } of await rows(
    `SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public' AND tablename ~ '^[A-Z]' ORDER BY 1`,
  ))
    if (
      (await rows(`SELECT FROM "${name}" own WHERE strpos(own::text, $1) > 0 LIMIT 1`, [station])).length > 0
    )
      holding.push(name);
  expect(holding).toEqual(["PlanBasis", "Station", "StationMerge"]);
});

test("a date that sells first come beside stray tickets is told again with the station that stays", async () => {
  const { trainId } = await trainOnSale({ classes: ["Second", "First"] });
  await api.withdrawPlan({ id: await publishNew({ trainId, class: "Second", date: DATE }) });
  await sendTotals(DATE, [1, 2, 4], { class: "First" });
  await editTrain(trainId, { classes: (await api.getTrain({ id: trainId })).classes.slice(0, 1) });
  await api.createStation({ name: "Nanjing" });
  const { items: before } = await api.listPublications({ limit: 1000 });
  await merge("Bourne", "Nanjing");
  const told = (await api.listPublications({ limit: 1000 })).items.slice(before.length);
  expect(told.map(({ stops }) => stops[1].station)).toContain(await idOf("Nanjing"));
});
