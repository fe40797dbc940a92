import { sum } from "@/lib/collections";
import { startDay } from "@/lib/server/in-force/start-day";
import * as api from "@/lib/server/operations";
import { runSchedules } from "@/lib/server/runs/run-schedules";
import { KEPT_DAYS, refreshStandings } from "@/lib/server/standings/refresh-standings";
import { setClock } from "../support/clock";
import { rows, withTestDatabase } from "../support/database";
import { load } from "../support/imports";
import { causesToday, lastItem, sendTotals, trainOnSale } from "../support/on-sale";
import {
  addSmallTrain,
  cancelling,
  editTrain,
  makeRun,
  publishedRun,
  publishNew,
  work,
} from "../support/plans";

withTestDatabase();

const DATE = "2025-03-10";
let trainId;
beforeEach(async () => ({ trainId } = await trainOnSale({ demand: [120, 60, 110] })));

const firstCauses = async (request = {}) =>
  (await api.getToday(request)).items.map(({ causes }) => causes[0].kind);

test("it covers every departure: harm first, then drafts, then the most to gain", async () => {
  for (const name of ["U", "V"]) await addSmallTrain(name);
  await sendTotals("2025-06-01", [0, 120, 0]);
  await sendTotals(DATE, [0, 30, 0]);
  await editTrain(trainId, cancelling(DATE));
  await api.createPlan({ trainId, date: "2025-03-20", rule: "cp" });
  const { items, counts, others, refused } = await api.getToday({});
  expect(counts).toEqual([
    { cause: "cancelled", departures: 1 },
    { cause: "oversold", departures: 1 },
    { cause: "waiting", departures: 1 },
    { cause: "no-plan", departures: 3 * KEPT_DAYS - 2 },
  ]);
  expect(items.slice(0, 3).map(({ date }) => date)).toEqual([DATE, "2025-06-01", "2025-03-20"]);
  const gains = items.slice(3).map(({ passengersToGain }) => passengersToGain);
  expect([gains, gains[0] > 0, others]).toEqual([gains.toSorted((a, b) => b - a), true, 0]);
  expect(refused).toBe(sum(items.map((item) => Math.round(item.refused))));
  expect(await firstCauses({ perCause: 2 })).toEqual([
    "cancelled",
    "oversold",
    "waiting",
    "no-plan",
    "no-plan",
  ]);
  expect((await api.getToday({ cause: "no-plan", page: 3, pageSize: 40 })).items).toEqual(items.slice(-2));
});

test("planning a departure by its policy gains what its row promised", async () => {
  const row = (await api.getToday({})).items[0];
  const address = { trainId, date: row.date };
  const { rule, settings } = (await api.getDeparture(address)).policy;
  await publishNew({ ...address, rule, settings });
  const after = await api.getDeparture(address);
  expect([row.passengersToGain > 5, after.passengersToGain]).toEqual([true, 0]);
  expect(Math.round(after.likelyPassengers - row.likelyPassengers)).toBe(row.passengersToGain);
  expect(after.causes).toEqual([
    { kind: "crowded", text: expect.stringContaining("likely to refuse about") },
  ]);
});

test("an item that is set aside stays so until it changes", async () => {
  await sendTotals(DATE, [0, 110, 0]);
  await api.getToday({});
  await api.setAside({ departure: { trainId, date: DATE } });
  await api.saveFares({ trainId, fares: ["1", "2", "1"] });
  expect([
    await causesToday(DATE),
    await firstCauses({ setAside: true }),
    (await api.getToday({})).setAside,
  ]).toEqual([[], ["oversold"], 1]);
  await sendTotals(DATE, [0, 111, 0]);
  expect((await firstCauses())[0]).toBe("oversold");
  await api.setAside({ cause: "no-plan" });
  expect(await firstCauses()).toEqual(["oversold"]);
  await api.setAside({ cause: "no-plan", isSetAside: false });
  expect(await firstCauses()).toHaveLength(KEPT_DAYS);
});

test("a sale works out only its own departure again, and fits no forecast", async () => {
  await sendTotals(DATE, [1, 1, 1]);
  await startDay();
  expect(await refreshStandings()).toBe(KEPT_DAYS);
  const kept = await rows(`SELECT id FROM "KeptForecast"`);
  await sendTotals(DATE, [2, 1, 1]);
  expect([await refreshStandings(), await refreshStandings()]).toEqual([1, 0]);
  const before = await api.compare({ trainId, date: "2025-03-12" });
  expect(await rows(`SELECT id FROM "KeptForecast"`)).toEqual(kept);

  await rows(`DELETE FROM "KeptForecast"`);
  expect(await api.compare({ trainId, date: "2025-03-12" })).toEqual(before);
  await api.saveDemand({ trainId, date: "2025-02-28", passengers: [400, 0, 0] });
  expect((await api.compare({ trainId, date: "2025-03-12" })).demand).not.toEqual(before.demand);
});

describe("a departure's page", () => {
  const page = () => api.getDeparture({ trainId, date: DATE });

  test("shows the seats that it has now, and by how much it is oversold", async () => {
    await publishNew({ trainId, date: DATE });
    await sendTotals(DATE, [37, 50, 0]);
    await load([["train,date,seats", `T,${DATE},55`]]);
    const { causes, segments } = await page();
    expect(causes[0]).toEqual({
      kind: "oversold",
      text: "Aston–Bourne has 87 sold for 55 seats: 32 too many.",
    });
    expect(segments).toMatchObject([
      { seats: 55, sold: 87, free: 0, oversold: 32 },
      { seats: 55, sold: 50, oversold: 0 },
    ]);
  });

  test("says that it is cancelled, and who holds tickets", async () => {
    await sendTotals(DATE, [10, 20, 5]);
    await editTrain(trainId, cancelling(DATE));
    expect(await page()).toMatchObject({
      runs: false,
      likelyPassengers: null,
      causes: [{ kind: "cancelled", text: "It does not run, but 35 passengers hold a ticket." }],
    });
  });

  test("names the segment that is full, and not one that is nearly so", async () => {
    await sendTotals(DATE, [50, 50, 45]);
    expect((await page()).causes).toContainEqual({
      kind: "filling",
      text: expect.stringMatching(/^Aston–Bourne is full/),
    });
  });

  test("does not take a waiting list for fast sales", async () => {
    const tickets = [{ origin: "Aston", destination: "Carlton", sold: 60, waitlisted: 400 }];
    await api.saveBookingTotals({ departures: [{ train: "T", date: DATE, tickets }] });
    expect((await page()).causes.map(({ kind }) => kind)).not.toContain("fast");
  });

  test("opens without seats", async () => {
    await sendTotals(DATE, [1, 0, 0]);
    await editTrain(trainId, { classes: [{ name: "", seats: [] }] });
    expect((await page()).causes).toContainEqual({
      kind: "unplanned",
      text: expect.stringContaining("no seats yet"),
    });
  });
});

test("a departure that a run could not plan is listed until it is planned", async () => {
  await makeRun({ from: DATE, to: DATE, rule: "revenue" });
  expect((await api.getToday({})).items[0].causes[0]).toEqual({
    kind: "unplanned",
    text: expect.stringContaining("fare"),
  });
  await publishedRun({ from: DATE, to: DATE });
  expect(await causesToday(DATE)).not.toContain("unplanned");
});

test("a schedule that is overdue or did not publish is listed until it publishes or is set aside", async () => {
  const schedule = {
    name: "Nightly",
    weekdays: [1, 2, 3, 4, 5, 6, 7],
    time: "02:00",
    daysAhead: 1,
    days: 1,
    rule: "revenue",
    publish: true,
  };
  const { id } = await api.createSchedule(schedule);
  const notices = async () => (await api.getToday({})).notices.map(({ text }) => text);
  async function night(day) {
    setClock(`2025-03-${day}T02:00`);
    await runSchedules();
    await work();
    await runSchedules();
  }
  setClock("2025-03-02T03:00");
  expect(await notices()).toEqual([expect.stringContaining("is overdue")]);
  await night("03");
  expect(await notices()).toEqual([expect.stringContaining("Nightly did not publish")]);
  await api.setAside({ scheduleId: id });
  await night("04");
  expect(await notices()).toEqual([]);
  await api.setAside({ scheduleId: id, isSetAside: false });
  await api.saveFares({ trainId, fares: ["1", "2", "1"] });
  await night("05");
  expect(await notices()).toEqual([]);
});

test("drafts that no departure's row shows are listed too", async () => {
  await api.createPlan({ trainId, rule: "cp" });
  await makeRun({ from: "2025-06-01", to: "2025-06-03", rule: "cp" });
  expect((await api.getToday({})).notices).toMatchObject([{ kind: "run" }, { kind: "draft" }]);
});

test("a run says how many departures get their first plan, and a train with its next days planned has a plan", async () => {
  const withoutPlan = async () => (await api.getFleet({})).attention["no-plan"];
  const run = await makeRun({ from: "2025-03-02", to: "2025-03-11", rule: "cp" });
  expect([run.review.publishing, await withoutPlan()]).toEqual([
    { plans: 10, first: 10, changed: 0, renewed: 0, past: 0, passedOver: 0 },
    1,
  ]);
  await api.publishRun({ id: run.id });
  expect(await withoutPlan()).toBe(0);
  await api.withdrawPlan({ id: (await lastItem("2025-03-05")).planId });
  expect(await withoutPlan()).toBe(1);
});
