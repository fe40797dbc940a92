import * as api from "@/lib/server/operations";
import { rows, withTestDatabase } from "../../support/database";
import { load } from "../../support/imports";
import { stopsNamed } from "../../support/network";
import { causesToday, lastItem, seatsOnSale, sellable, sendTotals, trainOnSale } from "../../support/on-sale";
import {
  editTrain,
  exported,
  exportedQuotas,
  makeRun,
  publish,
  publishedRun,
  publishNew,
} from "../../support/plans";

withTestDatabase();

const DATE = "2025-03-10";
const ON_DATE = { from: DATE, to: DATE };
let trainId, routeId;
beforeEach(async () => ({ trainId, routeId } = await trainOnSale()));

const importSeats = async (seats) => (await load([["train,date,seats", `T,${DATE},${seats}`]]))[0].importId;
const quotas = async () => (await lastItem(DATE)).quotas.map(({ quota }) => quota);
const setStops = (names) => api.updateRoute({ id: routeId, name: "T", stops: stopsNamed(names) });

describe("fewer seats", () => {
  test("are on sale as their import commits, everywhere, and the plan is whole again after an undo", async () => {
    const id = await publishNew({ trainId, date: DATE, demand: "undated" });
    const importId = await importSeats(40);
    expect(await lastItem(DATE)).toMatchObject({ planId: id, isRepeat: false, cutFor: ["seats"] });
    expect([await seatsOnSale(DATE), await quotas()]).toEqual([
      [40, 40],
      [24, 16, 24],
    ]);
    for (const request of [{}, { ids: [id] }]) expect(await exportedQuotas(request)).toEqual([24, 16, 24]);
    expect(
      await rows(`SELECT plan, seats, seats_on_sale FROM seats_long WHERE status = 'published'`),
    ).toEqual(Array(2).fill({ plan: id, seats: 40, seats_on_sale: 40 }));
    expect((await api.compare({ trainId, date: DATE })).inForce.quotas).toEqual([24, 16, 24]);
    expect(await api.getPlan({ id })).toMatchObject({
      quotas: [60, 40, 53],
      onSale: { cuts: ["seats"], seatsOnSale: [40, 40] },
    });
    expect(await causesToday(DATE)).toContain("cut");

    await api.undoImport({ id: importId });
    expect([await seatsOnSale(DATE), await quotas(), (await lastItem(DATE)).cutFor]).toEqual([
      [100, 100],
      [60, 40, 53],
      [],
    ]);
  });

  test("hold while the new plan waits for review", async () => {
    await publishedRun(ON_DATE);
    await importSeats(40);
    const { id } = await makeRun({ ...ON_DATE, rule: "cp", reviewAbove: 5 });
    expect(await api.publishRun({ id, unreviewed: true })).toEqual({ published: 0 });
    expect([await seatsOnSale(DATE), (await causesToday(DATE))[0]]).toEqual([[40, 40], "waiting"]);
  });

  test("hold when a minimum no longer fits, and the page and Today say why nothing can be planned", async () => {
    await publishNew({
      trainId,
      date: DATE,
      settings: { ticketLimits: [{ origin: "Aston", destination: "Carlton", min: 50 }] },
    });
    await importSeats(40);
    expect((await makeRun({ ...ON_DATE, rule: "cp" })).review.faults).toHaveLength(1);
    expect([await seatsOnSale(DATE), await quotas()]).toEqual([
      [40, 40],
      [0, 40, 0],
    ]);
    const { causes } = await api.getDeparture({ trainId, date: DATE });
    expect(causes[0]).toEqual({ kind: "unplanned", text: expect.stringContaining("a minimum of 50") });
    expect((await api.getToday({})).items[0]).toMatchObject({
      date: DATE,
      causes: expect.arrayContaining([causes[0]]),
    });
  });

  test("that are cut while a plan is being published are never passed over", async () => {
    for (const seats of [90, 80, 70, 60]) {
      const { id } = await api.createPlan({ trainId, date: DATE, rule: "cp" });
      await Promise.allSettled([publish(id), importSeats(seats), sendTotals(DATE, [seats / 10, 0, 0])]);

      expect(
        Math.max(...((await lastItem(DATE))?.pool.map(({ seatsOnSale: count }) => count) ?? [0])),
      ).toBeLessThanOrEqual(seats);
    }
  });

  test("leave no seat number in a coach that has gone", async () => {
    const coaches = [
      { name: "1", seats: 60 },
      { name: "2", seats: 40 },
    ];
    await editTrain(trainId, { classes: [{ name: "", seats: [], coaches }] });
    await publishNew({ trainId, date: DATE });
    await editTrain(trainId, { classes: [{ name: "", seats: [], coaches: coaches.slice(1) }] });
    expect(new Set((await exported({ file: "seats" })).map(({ coach }) => coach))).toEqual(new Set(["2"]));
  });
});

describe("tickets whose stop has gone", () => {
  const event = (reference, passengers) => ({
    reference,
    passengers,
    train: "T",
    date: DATE,
    origin: "Aston",
    destination: "Carlton",
    bookedOn: "2025-03-01",
  });

  test("keep their seats under the old plan and a new one, are listed, and can be refunded", async () => {
    await publishedRun(ON_DATE);
    await api.addBookingEvents({ events: [event("a", 70)] });
    await setStops("Aston Bourne");
    expect(await sellable(DATE, [0], 0)).toBe(30);

    await publishedRun({ ...ON_DATE, rule: "cea" });
    expect([await seatsOnSale(DATE), await sellable(DATE, [0], 0)]).toEqual([[30], 30]);
    expect((await api.getToday({})).items[0]).toMatchObject({
      sold: 70,
      causes: [{ kind: "strays", text: expect.stringContaining("70 of Aston → Carlton") }],
    });
    expect(await api.getPlan({ id: (await lastItem(DATE)).planId })).toMatchObject({
      reproduces: true,
      changedInputs: [],
    });

    const [carlton] = (await api.listStations({ search: "Carlton" })).items;
    await expect(api.deleteStation({ id: carlton.id })).rejects.toThrow(
      "70 tickets to or from Carlton are still held",
    );
    await api.addBookingEvents({ events: [event("a", -70)] });
    expect(await sellable(DATE, [0], 0)).toBe(100);
    expect(await causesToday(DATE)).not.toContain("strays");
  });

  test("share a seat where they follow each other, and go on arriving in totals and in files", async () => {
    await publishedRun(ON_DATE);
    await sendTotals(DATE, [40, 5, 30]);
    await setStops("Aston Carlton");
    expect(await seatsOnSale(DATE)).toEqual([60]);
    await sendTotals(DATE, [20, 5, 30]);
    expect(await seatsOnSale(DATE)).toEqual([70]);
    await load(
      [
        [
          "train,date,origin,destination,passengers",
          `T,${DATE},Aston,Bourne,10`,
          `T,${DATE},Aston,Carlton,6`,
        ],
      ],
      { kind: "bookings" },
    );
    expect(await seatsOnSale(DATE)).toEqual([90]);
    await setStops("Aston Bourne Carlton");
    expect((await api.getBookings({ trainId })).items[0].tickets.map(({ sold }) => sold)).toEqual([10, 6]);
    expect(await seatsOnSale(DATE)).toEqual([100, 100]);
  });
});

test("tickets of a class that has gone keep seats in another, and go back to it if it returns", async () => {
  const [own] = (await api.getTrain({ id: trainId })).classes;
  const [second, first] = [
    { ...own, name: "Second" },
    { name: "First", seats: [20] },
  ];
  await editTrain(trainId, { classes: [second, first] });
  await publishNew({ trainId, date: DATE });
  await sendTotals(DATE, [0, 15, 0], { class: "First" });
  await editTrain(trainId, { classes: [second] });
  expect([await seatsOnSale(DATE), (await causesToday(DATE))[0]]).toEqual([[85, 85], "strays"]);
  await sendTotals(DATE, [0, 10, 0], { class: "First" });
  expect(await seatsOnSale(DATE)).toEqual([90, 90]);
  await editTrain(trainId, { classes: [second, first] });
  expect([
    await seatsOnSale(DATE),
    (await api.getDeparture({ trainId, class: "First", date: DATE })).sold,
  ]).toEqual([[100, 100], 10]);
});

test("seats that are blocked for a date stay blocked when its first run is rolled back", async () => {
  await api.saveDateLimits({ trainId, date: DATE, settings: { blocked: [{ seats: 30 }] } });
  await api.rollBackRun(await publishedRun(ON_DATE));
  expect([(await lastItem(DATE)).event, await seatsOnSale(DATE)]).toEqual(["withdrawn", [70, 70]]);
  expect((await exported({ file: "pool" })).map((row) => row.seats_on_sale)).toEqual(["70", "70"]);
  await api.saveDateLimits({ trainId, date: DATE, settings: {} });
  expect([await seatsOnSale(DATE), await exported()]).toEqual([[100, 100], []]);
});

test("a sale that the controls allow adds nothing to the feed", async () => {
  await publishedRun(ON_DATE);
  await importSeats(40);
  await sendTotals(DATE, [1, 0, 0]);
  const { cursor } = await lastItem(DATE);
  for (let sold = 2; sold < 6; sold++) await sendTotals(DATE, [sold, sold, sold]);
  expect((await lastItem(DATE)).cursor).toBe(cursor);
});
