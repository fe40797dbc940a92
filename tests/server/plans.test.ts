import * as api from "@/lib/server/operations";
import { rows, withTestDatabase } from "../support/database";
import { addPaperTrain, stopsNamed, textOf } from "../support/network";
import { publish } from "../support/plans";

withTestDatabase();

const statuses = async () =>
  (await rows(`SELECT status FROM "Plan" ORDER BY id`)).map(({ status }) => status);

test("a plan on a mean keeps its demand to the last digit, so it is fresh and reproduces", async () => {
  const days = Object.fromEntries(
    [1, 2, 3, 4, 5, 6, 7].map((day) => [`2025-01-0${day}`, [day * day * 31, 1, 2, day % 2, 801, day % 3]]),
  );
  const { trainId } = await addPaperTrain({ days });
  const { id, version } = await api.createPlan({ trainId, rule: "cp" });
  const { demand } = await api.compare({ trainId });
  expect(demand[5]).toBe(1);
  expect(demand[3]).toBe(4 / 7);
  expect(await api.getPlan({ id })).toMatchObject({
    changedInputs: [],
    reproduces: true,
    comparison: { demand },
  });
  await api.updatePlan({ id, version, trainId, rule: "cel", weekdays: [1, 2, 3, 4, 5, 6] });
  expect(await api.getPlan({ id })).toMatchObject({ changedInputs: [], version: 2, rule: "cel" });
});

test("a plan names the inputs that have changed, and keeps its own even when the train is gone", async () => {
  const { trainId, routeId } = await addPaperTrain({ fares: ["1", "2", "3", "1", "2", "1"] });
  const { id } = await api.createPlan({ trainId, rule: "revenue", settings: { poolShare: 0.1 } });
  await publish(id);
  const exported = await textOf(await api.exportPlans({}));
  const changes = async () => (await api.getPlan({ id })).changedInputs;

  const { importId } = await api.saveFares({ trainId, fares: ["9", "2", "3", "1", "2", "1"] });
  expect(await changes()).toEqual(["fares"]);
  await api.undoImport({ id: importId });
  expect(await changes()).toEqual([]);
  await api.saveDemand({ trainId, passengers: [1, 1, 1, 1, 1, 1] });
  await api.updateTrain({ id: trainId, name: "G9", routeId, classes: [{ name: "", seats: [5] }] });
  expect(await changes()).toEqual(["seats", "demand"]);
  await api.updateRoute({ id: routeId, name: "Main", stops: stopsNamed("Shanghai Beijing") });
  expect(await changes()).toEqual(["stops"]);
  await api.deleteRoute({ id: routeId });
  expect(await api.getPlan({ id })).toMatchObject({ changedInputs: ["train"], reproduces: true });
  expect(await textOf(await api.exportPlans({ ids: [id] }))).toBe(exported);
});

test("publishing supersedes the plan of the same date only, and an earlier plan can come back", async () => {
  const { trainId } = await addPaperTrain();
  const plan = async (rule, date) => (await api.createPlan({ trainId, rule, date })).id;
  const ids = [await plan("cea"), await plan("cel", "2030-01-01"), await plan("cp", "2030-01-01")];
  for (const id of ids) await publish(id);
  expect(await statuses()).toEqual(["published", "superseded", "published"]);
  await publish(ids[1]);
  expect(await statuses()).toEqual(["published", "published", "superseded"]);
  expect((await api.compare({ trainId, date: "2030-01-01" })).inForce.quotas).toEqual([
    450, 175, 200, 75, 550, 250,
  ]);
  expect((await api.compare({ trainId, date: "2030-01-02" })).inForce.id).toBe(ids[0]);
  expect((await api.getPlan({ id: ids[1] })).publications.map(({ replacedId }) => replacedId)).toEqual([
    null,
    ids[2],
  ]);
});

test("a published plan cannot be changed or deleted, even in SQL", async () => {
  const { trainId } = await addPaperTrain();
  const { id, version } = await api.createPlan({ trainId, rule: "cea" });
  await publish(id);
  await expect(api.updatePlan({ id, version, trainId, rule: "cp" })).rejects.toThrow("has been published");
  await expect(api.deletePlan({ id })).rejects.toThrow("has been published");
  for (const sql of [
    `UPDATE "Plan" SET quotas[1] = 1`,
    `UPDATE "Plan" SET status = 'draft'`,
    `DELETE FROM "Plan"`,
    `UPDATE "PlanBasis" SET content = '{}'`,
  ])
    await expect(rows(sql)).rejects.toThrow("never changes");
});

test("of edits made at once on one version, one holds and the rest are told", async () => {
  const { trainId } = await addPaperTrain();
  const { id, version } = await api.createPlan({ trainId, rule: "cea" });
  const results = await Promise.allSettled(
    ["cel", "cp", "talmud"].map((rule) => api.updatePlan({ id, version, trainId, rule }).then(() => rule)),
  );
  expect(results.flatMap(({ value }) => value ?? [])).toEqual([(await api.getPlan({ id })).rule]);
  expect(results.flatMap(({ reason }) => reason?.message ?? [])).toEqual(
    Array(2).fill(expect.stringContaining("Someone else")),
  );
  await expect(api.publishPlan({ id, version, inForce: null })).rejects.toThrow("Someone else");
});

test("of twenty publishes at once, one holds", async () => {
  const { trainId } = await addPaperTrain();
  const drafts = await Promise.all(
    Array.from({ length: 20 }, () => api.createPlan({ trainId, rule: "cea" })),
  );
  const results = await Promise.allSettled(
    drafts.map((draft) => api.publishPlan({ ...draft, inForce: null })),
  );
  expect(
    results.filter(({ reason }) => reason?.message.includes("Another plan has been published")),
  ).toHaveLength(19);
  expect((await statuses()).filter((status) => status !== "draft")).toEqual(["published"]);
  expect(await rows(`SELECT count(*)::int FROM "Publication"`)).toEqual([{ count: 1 }]);
});

test("the long view and the export give the stored quotas", async () => {
  const { trainId } = await addPaperTrain();
  const { id } = await api.createPlan({ trainId, rule: "cea", date: "2030-01-01" });
  expect(
    (await rows(`SELECT concat_ws(' ', origin, destination, quota) AS line FROM quotas_long`)).map(
      ({ line }) => line,
    ),
  ).toContain("Nanjing Beijing 333");
  expect(await textOf(await api.exportPlans({}))).toBe(
    "train,date,class,origin,destination,demand,quota,rule,ceiling,planned,sold,release_date,selling\n",
  );
  expect(
    await textOf(
      await api.exportPlans({
        ids: [id],
        columns: ["date", "quota", "exact"],
        separator: "semicolon",
        decimal: "comma",
      }),
    ),
  ).toContain("\n2030-01-01;334;333,333333\n");
  await expect(api.exportPlans({ ids: [id, 99] })).rejects.toThrow("does not exist");
});
