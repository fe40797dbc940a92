import { identify } from "@/lib/server/access/identify";
import { actAs } from "@/lib/server/operation/actor";
import * as api from "@/lib/server/operations";
import { runSchedules } from "@/lib/server/runs/run-schedules";
import { rows, withTestDatabase } from "../../support/database";
import { load } from "../../support/imports";
import { addPaperTrain, stopsNamed } from "../../support/network";
import {
  addSmallTrain,
  cancelling,
  editTrain,
  exported,
  exportedQuotas,
  makeRun,
  publish,
  publishedRun,
  publishNew,
  renameStation,
  work,
} from "../../support/plans";

withTestDatabase();

const [D1, D2] = ["2099-01-05", "2099-01-06"];
const DAYS = { from: D1, to: D2 };
const on = (origin, destination, limit) => ({ origin, destination, ...limit });
const PIN = { ticketLimits: [on("Aston", "Bourne", { pin: 90 })] };
const CLOSURE = { ticketLimits: [on("Aston", "Bourne", { closed: true })] };
const count = async (table) => (await rows(`SELECT FROM "${table}"`)).length;

describe("the limits of a date", () => {
  test("hold in every later plan, through a rename, until they are removed", async () => {
    const { trainId } = await addSmallTrain();
    await publishNew({ trainId, date: D1, settings: PIN });
    await publishNew({
      trainId,
      date: D2,
      settings: { ticketLimits: [on("Bourne", "Carlton", { sold: 85 })], blocked: [{ seats: 2 }] },
    });
    await renameStation("Bourne", { name: "Bourne End" });
    await publishedRun({ ...DAYS, rule: "cea" });
    expect(await exportedQuotas()).toEqual([90, 10, 53, 85, 13, 85]);
    expect((await api.compare({ trainId, date: D1, rules: ["cel"] })).outcomes[0].quotas[0]).toBe(90);
    expect((await api.getPlan(await api.createPlan({ trainId, date: D1, rule: "cel" }))).quotas[0]).toBe(90);

    await api.saveDateLimits({ trainId, date: D1, settings: {} });
    await publishedRun({ ...DAYS, rule: "cea" });
    expect(await exportedQuotas()).toEqual([50, 50, 50, 85, 13, 85]);
  });

  test("are not set by a draft, replace their like, and do not block seats twice", async () => {
    const { trainId } = await addSmallTrain();
    const blocked = [{ seats: 5 }];
    await api.createPlan({ trainId, date: D1, rule: "cp", settings: PIN });
    expect((await api.listDateLimits({})).items).toEqual([]);
    await publishNew({ trainId, date: D1, settings: { ...PIN, blocked } });
    await publishNew({
      trainId,
      date: D1,
      settings: { ticketLimits: [on("Aston", "Bourne", { pin: 70 })], blocked },
    });
    await publishedRun({ ...DAYS, settings: { blocked } });
    expect(await exportedQuotas({ to: D1 })).toEqual([70, 25, 53]);
  });

  test("come from a run for one date, but not from a longer one or from the saved policy", async () => {
    const { trainId } = await addSmallTrain();
    await publishedRun({ ...DAYS, settings: CLOSURE });
    await api.savePolicy({ trainId, rule: "cp", settings: { overbooking: 0.1 } });
    await publishNew({ trainId, date: D2, settings: { overbooking: 0.1 } });
    expect((await api.listDateLimits({})).items).toEqual([]);
    await publishedRun({ from: D1, to: D1, settings: PIN });
    expect((await api.listDateLimits({})).items).toMatchObject([
      { date: D1, settings: { ticketLimits: [{ pin: 90 }] } },
    ]);
  });

  test("win over a policy's maximum, but never over its closure", async () => {
    const { trainId } = await addSmallTrain();
    await publishNew({ trainId, date: D1, settings: PIN });
    await publishedRun({ ...DAYS, settings: { ticketLimits: [on("Aston", "Bourne", { max: 30 })] } });
    expect((await exportedQuotas()).filter((_, row) => row % 3 === 0)).toEqual([90, 30]);
    expect((await makeRun({ ...DAYS, rule: "cp", settings: CLOSURE })).review.faults).toMatchObject([
      { date: D1, days: 1, message: expect.stringContaining("being closed") },
    ]);
  });

  test("stop a draft that was made before them, and make a plan in force stale", async () => {
    const { trainId } = await addSmallTrain();
    const id = await publishNew({ trainId, date: D1, rule: "cea" });
    const run = await makeRun({ ...DAYS, rule: "cp" });
    await api.saveDateLimits({ trainId, date: D1, settings: PIN });
    await expect(api.publishRun({ id: run.id })).rejects.toThrow(
      `T, ${D1}: it does not allow for Aston → Bourne having a pin at 90`,
    );
    expect((await api.getPlan({ id })).changedInputs).toEqual(["limits"]);
  });
});

describe("saved limits", () => {
  test("stay with a station that is renamed, in a policy, a schedule and a saved rule", async () => {
    const { trainId } = await addSmallTrain();
    await api.savePolicy({ trainId, rule: "cp", settings: CLOSURE });
    await api.createSchedule({
      name: "Nightly",
      weekdays: [1],
      time: "02:00",
      timeZone: "UTC",
      daysAhead: 1,
      days: 1,
      rule: "cp",
      settings: CLOSURE,
    });
    await api.saveRule({
      name: "Own",
      rule: { groups: [{ name: "A", tickets: { origins: ["aston"] }, speeds: [2] }] },
    });
    await renameStation("Aston", { name: "Ashton" });
    await publishedRun({ ...DAYS, useSaved: true });
    expect((await exported())[0]).toMatchObject({ origin: "Ashton", quota: "0", ceiling: "0" });
    const [{ id }] = (await api.listStations({ search: "Ashton" })).items;
    expect((await api.listSchedules({})).items[0].definition.settings.ticketLimits[0].origin).toBe(id);
    expect((await api.listSavedRules({})).items[0].rule.groups[0].tickets.origins).toEqual([id]);
  });

  test("that cannot be applied fail their train by name, and no other", async () => {
    const { trainId, routeId } = await addSmallTrain();
    await addSmallTrain("U");
    await api.savePolicy({ trainId, rule: "cp", settings: CLOSURE });
    await renameStation("Bourne", { name: "Bourne End" });
    await api.updateRoute({ id: routeId, name: "T", stops: stopsNamed("Aston Carlton") });
    const { review } = await makeRun({ ...DAYS, useSaved: true, rule: "cp" });
    expect(review.totals.plans).toBe(2);
    expect(review.faults).toMatchObject([
      {
        trainName: "T",
        days: 2,
        message: expect.stringContaining('The limit on "Aston" → "Bourne End" cannot be applied'),
      },
    ]);
  });

  test("that fit no train are refused, and those for another train are left out with a note", async () => {
    const { trainId } = await addSmallTrain();
    await addPaperTrain();
    const slip = { ticketLimits: [on("Bourne", "Aston", { closed: true })] };
    for (const attempt of [api.startRun, api.createPlan, api.savePolicy])
      await expect(
        attempt({ ...(attempt === api.startRun && DAYS), trainId, rule: "cp", settings: slip }),
      ).rejects.toThrow("fits no train");
    const settings = { ticketLimits: [...CLOSURE.ticketLimits, on("Jinan", "Beijing", { closed: true })] };
    expect((await api.savePolicy({ trainId, rule: "cp", settings })).notes).toEqual([
      expect.stringContaining('"Jinan" → "Beijing"'),
    ]);
    expect((await makeRun({ ...DAYS, useSaved: true, rule: "cp", settings })).review.faults).toEqual([]);
  });
});

describe("a plan that equals the one in force", () => {
  test("is neither stored nor published again, yet counts as its run's", async () => {
    const { trainId } = await addSmallTrain();
    await api.saveDateLimits({ trainId, date: D1, settings: PIN });
    await api.savePolicy({
      trainId,
      rule: "cp",
      settings: { releaseDays: 2, blocked: [{ seats: 1 }], poolShare: 0.01 },
    });
    const runs = [];
    for (let night = 0; night < 3; night++) runs.push(await publishedRun({ ...DAYS, useSaved: true }));
    expect([await count("Plan"), await count("Publication"), await count("PlanCheck")]).toEqual([2, 2, 0]);
    expect(runs[2].review.totals).toMatchObject({
      plans: 2,
      unchanged: 2,
      changed: 0,
      passengers: runs[0].review.totals.passengers,
    });
    expect(await exported({ runId: runs[2].id })).toEqual(await exported());
    await publishedRun({ ...DAYS, settings: { releaseDays: 1 } });
    expect(await count("Publication")).toBe(4);
  });

  test("is no longer stale once a run has found it again from new demand", async () => {
    const { trainId } = await addSmallTrain();
    const request = { ...DAYS, rule: "cea" };
    const state = async () => {
      await api.refreshFleet({ from: D1, days: 2 });
      await work();
      return [
        (await api.getPlan({ id: 1 })).changedInputs,
        (await api.getFleet({ from: D1, days: 2 })).items[0].days[0].plan,
      ];
    };
    await publishedRun(request);
    await api.saveDemand({ trainId, passengers: [95, 60, 53] });
    expect(await state()).toEqual([["demand"], "stale"]);
    await publishedRun(request);
    expect([await count("Plan"), ...(await state())]).toEqual([2, [], "published"]);
  });
});

describe("publishing", () => {
  test("refuses more seats than the train has today, with its overbooking allowance", async () => {
    const { trainId } = await addSmallTrain();
    const draft = (plan) => api.createPlan({ trainId, rule: "cp", date: D1, ...plan });
    await expect(publish((await draft({ seats: 2000 })).id)).rejects.toThrow(
      "2,000 seats on sale on Aston–Bourne, but the train has 100",
    );
    const overbooked = await publish((await draft({ settings: { overbooking: 0.1 } })).id);
    await publish((await draft({ seats: 90 })).id);
    const [{ id }, run] = [await draft(), await makeRun({ ...DAYS, rule: "cp" })];
    await editTrain(trainId, { classes: [{ name: "", seats: [40] }] });
    for (const unsafe of [id, overbooked])
      await expect(publish(unsafe)).rejects.toThrow("but the train has 40");
    await expect(api.publishRun({ id: run.id })).rejects.toThrow(
      "Nothing was published, since 2 plans are not safe",
    );
    expect((await api.listPlans({ status: "published" })).total).toBe(1);
  });

  test("refuses changed stops, but not a changed distance", async () => {
    const { trainId, routeId } = await addSmallTrain();
    const [first, second] = [
      await api.createPlan({ trainId, rule: "cp" }),
      await api.createPlan({ trainId, rule: "cea" }),
    ];
    const stops = stopsNamed("Aston Bourne Carlton");
    await api.updateRoute({ id: routeId, name: "T", stops: stops.map((stop, km) => ({ ...stop, km })) });
    await publish(first.id);
    await api.updateRoute({
      id: routeId,
      name: "T",
      stops: stops.with(1, { name: "Bourne", boarding: false }),
    });
    await expect(publish(second.id)).rejects.toThrow("stops have changed");
  });

  test("never lets the plan for any day reach a date with fewer seats", async () => {
    const { trainId } = await addSmallTrain();
    await load([["train,date,seats", `T,${D1},40`]]);
    const onSale = async () =>
      (await exported({ file: "pool" })).map((row) => `${row.date} ${row.seats_on_sale}`);
    await publishNew({ trainId });
    const expected = [" 100", " 100", `${D1} 40`, `${D1} 40`];
    expect(await onSale()).toEqual(expected);
    await api.withdrawPlan({ id: await publishNew({ trainId, date: D1 }) });
    expect(await onSale()).toEqual(expected);
  });

  test("passes over a run's drafts for dates that have been cancelled", async () => {
    const { trainId } = await addSmallTrain();
    const { id } = await makeRun({ ...DAYS, rule: "cp" });
    await editTrain(trainId, cancelling(D1));
    expect(await api.publishRun({ id })).toEqual({ published: 1 });
  });

  test("freezes every column of a plan, even one that is added later", async () => {
    await publishNew(await addSmallTrain());
    await rows(`ALTER TABLE "Plan" ADD later int`);
    for (const change of [
      "variance = '{1}'",
      "ceilings = '{1}'",
      `"savedBy" = 'x'`,
      `"lacksControls" = true`,
      "later = 1",
    ])
      await expect(rows(`UPDATE "Plan" SET ${change}`)).rejects.toThrow("never changes");
    await rows(`ALTER TABLE "Plan" DROP later`);
  });
});

describe("a schedule stops, and says so,", () => {
  const NIGHTLY = {
    name: "Nightly",
    weekdays: [1],
    time: "02:00",
    timeZone: "UTC",
    daysAhead: 1,
    days: 1,
    rule: "cp",
    publish: true,
  };
  async function afterANight() {
    await rows(`UPDATE "Schedule" SET "nextAt" = now()`);
    await runSchedules();
    await work();
    await runSchedules();
    return [await count("Publication"), (await api.listSchedules({})).items[0].stopped];
  }
  async function owner() {
    await addSmallTrain();
    await api.createUser({ email: "admin@example.org", role: "admin" });
    const { id } = await api.createUser({ email: "owner@example.org", role: "admin" });
    return { person: id, name: "owner@example.org", role: "admin" };
  }

  test("when its key is revoked, even between planning and publishing", async () => {
    const { id, key } = await actAs(await owner(), () => api.createKey({ name: "Script", role: "approver" }));
    await actAs(await identify(new Headers({ authorization: `Bearer ${key}` })), () =>
      api.createSchedule(NIGHTLY),
    );
    await rows(`UPDATE "Schedule" SET "nextAt" = now()`);
    await runSchedules();
    expect((await api.revokeKey({ id })).effects).toContain("1 schedule that it saved will stop.");
    expect([...(await afterANight()), await count("Run")]).toEqual([
      0,
      expect.stringContaining("revoked"),
      1,
    ]);
  });

  test("when its owner loses the role, until someone who has it saves it again", async () => {
    const actor = await owner();
    const { id } = await actAs(actor, () => api.createSchedule(NIGHTLY));
    await api.changeRole({ id: actor.person, role: "planner" });
    expect([...(await afterANight()), await count("Run")]).toEqual([
      0,
      expect.stringContaining("no longer has the role approver"),
      0,
    ]);
    await api.updateSchedule({ ...NIGHTLY, id });
    expect(await afterANight()).toEqual([1, null]);
  });
});
