import { startDay } from "@/lib/server/in-force/start-day";
import * as api from "@/lib/server/operations";
import { runSchedules } from "@/lib/server/runs/run-schedules";
import { finishUpgrade } from "@/lib/server/upgrade/finish-upgrade";
import { machineZone } from "@/lib/time-zones";
import { setClock } from "../../support/clock";
import { withTestDatabase } from "../../support/database";
import { lastItem, sendTotals, trainOnSale } from "../../support/on-sale";
import {
  cancelling,
  editTrain,
  exported,
  makeRun,
  publish,
  publishedRun,
  publishNew,
  work,
} from "../../support/plans";

withTestDatabase();

const [DATE, LATER] = ["2025-03-03", "2025-03-10"];
let trainId;
beforeEach(async () => ({ trainId } = await trainOnSale()));

async function leave() {
  setClock("2025-03-05T09:00");
  await startDay();
  await api.saveDemand({ trainId, date: DATE, passengers: [50, 40, 30] });
}

test("a departure that has left keeps its plan through a rollback, a new run, a cancellation and a change of seats", async () => {
  const run = await publishedRun({ from: DATE, to: LATER });
  await leave();
  const [item, results] = [await lastItem(DATE), await api.getResults({})];
  expect(results.total.departures).toBe(1);

  expect((await api.rollBackRun(run)).effects).toContain("2 departures have left, and will not be touched.");
  const again = await makeRun({ from: DATE, to: LATER, rule: "cea" });
  expect(again.review.publishing).toEqual({
    plans: 6,
    first: 6,
    changed: 0,
    renewed: 0,
    past: 0,
    passedOver: 2,
  });
  await api.publishRun({ id: again.id });
  await editTrain(trainId, { ...cancelling(DATE), classes: [{ name: "", seats: [40] }] });
  await expect(api.withdrawPlan({ id: item.planId })).rejects.toThrow("its train left");
  await expect(publishNew({ trainId, date: DATE })).rejects.toThrow("its train left");
  expect([await lastItem(DATE), await api.getResults({})]).toEqual([item, results]);
  expect(await api.getPlan({ id: item.planId })).toMatchObject({
    status: "published",
    changedInputs: [],
    fault: null,
    isFinal: true,
  });
});

test("a rollback brings back the plan that was in force last", async () => {
  await publishNew({ trainId, date: LATER, rule: "cel" });
  const run = await publishedRun({ from: LATER, to: LATER });
  const { planId: ofRun } = await lastItem(LATER);
  const byHand = await publishNew({ trainId, date: LATER, rule: "cea" });
  await publish(ofRun);
  // Neither a cut nor a cancellation that is taken back replaces anything.
  await api.saveDateLimits({ trainId, date: LATER, settings: { blocked: [{ seats: 5 }] } });
  await editTrain(trainId, cancelling(LATER));
  await editTrain(trainId, cancelling());
  await api.rollBackRun(run);
  expect((await lastItem(LATER)).planId).toBe(byHand);
});

test("a run over past dates says that the train has left, and stays out of Results", async () => {
  await leave();
  const run = await publishedRun({ from: DATE, to: DATE });
  expect(run.review.publishing).toMatchObject({ plans: 1, past: 1 });
  expect((await api.getRunTrains(run)).items[0].warnings).toContainEqual(
    expect.stringContaining("The train has left"),
  );
  expect([(await exported()).length, (await api.getResults({})).total.departures]).toEqual([3, 0]);
});

describe("the operator's time zone", () => {
  // It is 20:00 on the third in Paris, and 03:00 on the fourth in Shanghai.
  const EVENING = "2025-03-03T19:00Z";
  const NIGHTLY = {
    name: "Nightly",
    weekdays: [1, 2, 3, 4, 5, 6, 7],
    time: "20:00",
    timeZone: "Europe/Paris",
    daysAhead: 0,
    days: 1,
    rule: "cp",
    publish: true,
  };

  test.each([
    ["Europe/Paris", DATE, [90]],
    ["Asia/Shanghai", "2025-03-04", [0]],
  ])("in %s decides which date a schedule in Paris plans, and Today's", async (timeZone, date, sold) => {
    await api.setTimeZone({ timeZone });
    await sendTotals(DATE, [0, 90, 0]);
    await api.createSchedule(NIGHTLY);
    setClock(EVENING);
    await runSchedules();
    await work();
    await runSchedules();
    const { items } = await api.listPublications({});
    expect(items.map((item) => [item.date, item.quotas[1].sold])).toEqual([[date, ...sold]]);
    expect([(await api.getToday({})).today, (await api.getFleet({})).dates[0]]).toEqual([date, date]);
  });

  test("is the machine's until it is set, takes its schedules along, and never brings back a day that has ended", async () => {
    await finishUpgrade();
    expect((await api.getClock({})).timeZone).toBe(machineZone());
    await api.setTimeZone({ timeZone: "Asia/Shanghai" });
    await api.createSchedule({ ...NIGHTLY, timeZone: undefined });
    await publishNew({ trainId, date: DATE });
    setClock(EVENING);
    expect(await api.setTimeZone({ timeZone: "Europe/Paris" })).toEqual({
      timeZone: "Europe/Paris",
      today: "2025-03-04",
    });
    await finishUpgrade();
    expect((await api.listSchedules({})).items[0]).toMatchObject({
      definition: { timeZone: "Europe/Paris" },
      nextAt: "2025-03-04T19:00:00.000Z",
    });
    await expect(api.setTimeZone({ timeZone: "BST" })).rejects.toThrow("can mean different zones");
  });
});
