import { settleLeftDepartures } from "@/lib/server/bookings/settle-bookings";
import { store } from "@/lib/server/db/database";
import { dropOldDeleted } from "@/lib/server/deleted/kept-rows";
import { loadSalesLimits } from "@/lib/server/forecasts/sales-limits";
import { startWorker } from "@/lib/server/jobs/worker";
import { loadTrain } from "@/lib/server/network/trains";
import * as api from "@/lib/server/operations";
import { startDuePrune } from "@/lib/server/upkeep/retention";
import { addDays, datesFrom } from "@/lib/service-date";
import { setClock } from "../support/clock";
import { rows, withTestDatabase } from "../support/database";
import { until } from "../support/imports";
import {
  addSmallTrain,
  cancelling,
  editTrain,
  exported,
  makeRun,
  publish,
  publishedRun,
  publishNew,
} from "../support/plans";
import { stampRows } from "../support/stamp-rows";
import { today } from "../support/today";

withTestDatabase();

const FAR = "2025-12-01";
const NOTHING = { plans: 0, drafts: 0, runs: 0, backtests: 0, bookings: 0, summary: [] };
let trainId;

async function goTo(date, time = "12:00") {
  setClock(`${date}T${time}`);
  await stampRows(store().sql);
}

beforeEach(async () => {
  await goTo("2025-03-01");
  ({ trainId } = await addSmallTrain());
});

const planIds = async () => (await rows(`SELECT id FROM "Plan" ORDER BY id`)).map(({ id }) => id);
const inForce = async () =>
  (await rows(`SELECT id FROM "Plan" WHERE status = 'published' ORDER BY id`)).map(({ id }) => id);
const sale = (reference, date, passengers, [origin, destination] = ["Aston", "Carlton"]) => ({
  reference,
  train: "T",
  date,
  origin,
  destination,
  passengers,
  bookedOn: today(),
});

/** Each differs from the one before. */
async function publishSeveral(count, when = { date: FAR }) {
  const ids = [];
  while (ids.length < count)
    ids.push(await publishNew({ trainId, ...when, rule: ids.length % 2 ? "cea" : "cp" }));
  return ids;
}

async function pruneLater(date = "2025-06-01") {
  await goTo(date);
  await dropOldDeleted();
  return api.prune({ keepDays: 30 });
}

async function feed(after = 0) {
  const { items, next, hasMore } = await api.listPublications({ after, limit: 1000 });
  return hasMore ? [...items, ...(await feed(next))] : items;
}

/** What pollers hold in the end, if they had read a feed up to each of its items and then read on in today's. */
async function expectPollersToCatchUp(whole) {
  const left = await feed();
  for (const keyOf of [(item) => [item.train, item.class, item.date], (item) => [item.classId, item.date]]) {
    const held = (items) => Object.fromEntries(items.map((item) => [keyOf(item), item]));
    for (const { cursor } of [{ cursor: 0 }, ...whole])
      expect(
        held([
          ...whole.filter((item) => item.cursor <= cursor),
          ...left.filter((item) => item.cursor > cursor),
        ]),
      ).toEqual(held(whole));
  }
}

test("after weeks of nightly runs, pruning changes no result, forecast, export, poller or rollback", async () => {
  for (const date of datesFrom("2025-02-15", 14))
    await api.saveDemand({ trainId, date, passengers: [90, 60, 53] });
  const nights = datesFrom("2025-03-01", 18);
  let run, before;
  for (const [night, date] of nights.entries()) {
    await goTo(date);
    await settleLeftDepartures();
    await api.addBookingEvents({
      events: datesFrom(date, 6).flatMap((leaves) => [
        sale(`${date} a`, leaves, 3 + (night % 4)),
        sale(`${date} b`, leaves, 7, ["Aston", "Bourne"]),
      ]),
    });
    before = await inForce();
    run = await publishedRun({ from: date, to: addDays(date, 5), selling: "rigid", ignoreUpTo: 0 });
  }
  const observe = async () => {
    const train = await loadTrain(store(), trainId);
    const limits = await loadSalesLimits(store(), train, train.classes[0], new Map());
    return [
      await api.getResults({ from: nights[0], by: "week" }),
      nights.map((date) => limits.quotasOn(date)),
      await api.getForecast({ trainId }),
      await api.getBookings({ trainId }),
      await api.getRun({ id: run.id }),
      await exported(),
      await rows("SELECT * FROM demand_long ORDER BY date, origin, destination"),
    ];
  };
  const [seen, whole, plans] = [await observe(), await feed(), await planIds()];
  expect(seen[0].total.departures).toBe(17);

  const trial = await api.prune({ keepDays: 3, dryRun: true });
  expect(await planIds()).toEqual(plans);
  expect(await api.prune({ keepDays: 3 })).toEqual(trial);
  expect(trial).toMatchObject({ plans: plans.length - (await planIds()).length, runs: 9, bookings: 14 });
  expect(trial.plans).toBeGreaterThan(30);
  expect(await api.prune({ keepDays: 3 })).toMatchObject(NOTHING);

  expect(await observe()).toEqual(seen);
  await expectPollersToCatchUp(whole);
  const { items: runs } = await api.listRuns({});
  expect([runs[0].isPruned, runs.at(-1).isPruned]).toEqual([false, true]);
  expect((await api.listAudit({})).items[0]).toMatchObject({
    action: "pruned",
    subject: expect.stringContaining("9 runs"),
  });
  await api.rollBackRun({ id: run.id });
  expect(await inForce()).toEqual(before);
});

test("a departure keeps its first plan, the one in force and the one before, and whatever ended lately", async () => {
  const [first, second, third] = await publishSeveral(3);
  await goTo("2025-05-20");
  const recent = await publishSeveral(3);
  expect(await pruneLater()).toMatchObject({ plans: 1, summary: ["1 superseded or withdrawn plan"] });
  expect(await planIds()).toEqual([first, third, ...recent]);
  await expect(api.getPlan({ id: second })).rejects.toThrow("does not exist");
  await pruneLater("2025-07-01");
  expect(await planIds()).toEqual([first, ...recent.slice(1)]);
  await expect(rows(`DELETE FROM "Plan" WHERE id = $1`, [recent[1]])).rejects.toThrow("never changes");
});

test("a withdrawn plan stays while the feed has lately spoken of it", async () => {
  const ids = await publishSeveral(2);
  await api.withdrawPlan({ id: ids[1] });
  await goTo("2025-05-20");
  await editTrain(trainId, { classes: [{ id: 1, name: "", seats: [120] }] });
  await publishSeveral(1);
  expect([(await pruneLater()).plans, (await pruneLater("2025-07-01")).plans]).toEqual([0, 1]);
});

test("plans for any day stay, and so does the plan that held when a coming day's figures were loaded", async () => {
  const usual = await publishSeveral(4, {});
  const [first, , held] = await publishSeveral(3);
  await goTo("2025-03-02");
  await api.saveDemand({ trainId, date: FAR, passengers: [9, 6, 5] });
  const later = await publishSeveral(3);
  await pruneLater();
  expect(await planIds()).toEqual([...usual, first, held, ...later.slice(1)]);
});

test("a rollback passes over rolled-back runs as before, and leaves in force a plan whose forerunner is gone", async () => {
  const runs = [];
  const run = async (rule) => runs.push((await publishedRun({ from: FAR, to: FAR, rule })).id);
  for (const rule of ["cp", "cea", "cel", "cp"]) await run(rule);
  await run("cea");
  const [, , third] = await planIds();
  await api.rollBackRun({ id: runs[4] });
  await api.rollBackRun({ id: runs[3] });
  await publish((await planIds())[3]);
  await run("talmud");
  expect((await pruneLater()).plans).toBe(1);
  await api.rollBackRun({ id: runs[5] });
  expect(await inForce()).toEqual([third]);
  await expect(api.rollBackRun({ id: runs[2] })).rejects.toThrow("have been pruned");
  expect(await inForce()).toEqual([third]);
});

test("a cancelled date gets its plan back, and pollers learn of a train that gave up its name", async () => {
  const kept = (await publishSeveral(4)).at(-1);
  await editTrain(trainId, cancelling(FAR));
  const original = trainId;
  for (const end of [
    () => editTrain(trainId, { name: "V" }),
    () => api.deleteTrain({ id: trainId }),
    () => {},
  ]) {
    ({ trainId } = await addSmallTrain("U"));
    await publishSeveral(4);
    await end();
  }
  // The last word on the name U is then about a plan that is replaced twice.
  await editTrain(trainId, { name: "W" });
  await publishSeveral(2);
  const whole = await feed();
  expect((await pruneLater()).plans).toBeGreaterThan(5);
  await expectPollersToCatchUp(whole);
  await editTrain(original, cancelling());
  expect(await inForce()).toContain(kept);
});

test("drafts go once their departure has left, or with a run that nobody touched, and take their basis along", async () => {
  const draft = async (plan) => (await api.createPlan({ trainId, rule: "cp", ...plan })).id;
  const [first, comparedWith] = await publishSeveral(2);
  const byHand = [await draft({ date: FAR }), await draft({})];
  const later = await publishSeveral(2);
  await draft({ date: "2025-03-05", settings: { rigid: true } });
  const days = { from: "2025-12-02", to: "2025-12-03", rule: "cp" };
  const [, edited] = [await makeRun(days), await makeRun(days)];
  const ofEdited = (await planIds()).slice(-2);
  await api.updatePlan({ id: ofEdited[0], version: 1, trainId, date: days.from, rule: "cea" });
  const bases = (await rows(`SELECT FROM "PlanBasis"`)).length;
  expect(await pruneLater()).toMatchObject({ plans: 0, drafts: 3, runs: 1 });
  expect(await planIds()).toEqual([first, comparedWith, ...byHand, ...later, ...ofEdited]);
  expect((await api.listRuns({})).items.map(({ id }) => id)).toEqual([edited.id]);
  expect(await rows(`SELECT FROM "PlanBasis"`)).toHaveLength(bases - 1);
});

test("only bookings that are history go, and a late event does not then replace that history", async () => {
  await api.addBookingEvents({
    events: [sale("a", "2025-03-01", 40), sale("b", "2025-03-20", 5), sale("c", FAR, 7)],
  });
  await goTo("2025-03-21");
  await api.saveBookingTotals({
    at: "2025-03-02T00:00:00Z",
    departures: [{ train: "T", date: "2025-03-20", tickets: [] }],
  });
  await settleLeftDepartures();
  expect((await pruneLater()).bookings).toBe(1);
  expect(await rows(`SELECT DISTINCT date::text FROM "BookingAccount" ORDER BY 1`)).toEqual([
    { date: "2025-03-20" },
    { date: FAR },
  ]);
  expect(
    await api.addBookingEvents({ events: [{ ...sale("late", "2025-03-01", 1), bookedOn: "2025-03-01" }] }),
  ).toEqual({
    changed: 0,
    unchanged: 1,
  });
  await settleLeftDepartures();
  expect(await rows(`SELECT total FROM current_demand WHERE date = '2025-03-01'`)).toEqual([{ total: 40 }]);
});

test("a table that is added later keeps the plans that it needs, or goes with them", async () => {
  const [, needed, cascading] = await publishSeveral(5);
  await rows(`CREATE TABLE needs (plan int REFERENCES "Plan"); INSERT INTO needs VALUES (${needed});
    CREATE TABLE follows (plan int REFERENCES "Plan" ON DELETE CASCADE); INSERT INTO follows VALUES (${cascading})`);
  expect([(await pruneLater()).plans, await rows("SELECT FROM follows")]).toEqual([1, []]);
  expect(await planIds()).toContain(needed);
  await rows("DROP TABLE needs, follows");
});

test("retention is off until it is set, and a worker then prunes once a day", async () => {
  await publishSeveral(4);
  await rows(`INSERT INTO "Job" (kind, queue, input, status, "finishedAt")
    SELECT 'backtest', 'backtest', '{}', 'done', at::timestamptz FROM unnest('{2025-03-01, 2025-05-30}'::text[]) at`);
  await goTo("2025-06-01");
  await startDuePrune();
  await expect(api.prune({})).rejects.toThrow("No retention is set");
  const pruneJobs = () => rows(`SELECT status, result FROM "Job" WHERE kind = 'prune'`);
  expect(await pruneJobs()).toEqual([]);

  await api.setRetention({ keepDays: 30 });
  await Promise.all([startDuePrune(), startDuePrune()]);
  const stopWorker = await startWorker();
  await until(async () => (await pruneJobs())[0].result).finally(stopWorker);
  expect(await pruneJobs()).toMatchObject([{ status: "done", result: { plans: 1, backtests: 1 } }]);
  expect((await api.listAudit({})).items[0]).toMatchObject({ by: "Retention", action: "pruned" });
});
