import fc from "fast-check";
import { InputError } from "@/lib/errors";
import { EVERY_DAY, runsOn } from "@/lib/rail/network/calendar";
import { store } from "@/lib/server/db/database";
import * as api from "@/lib/server/operations";
import { rows, withTestDatabase } from "../../support/database";
import { emptyTables } from "../../support/empty-tables";
import { demandOf, load, STOPS } from "../../support/imports";
import { oldPoller } from "../../support/outside";
import {
  addSmallTrain,
  cancelling,
  editTrain,
  exported,
  exportedQuotas,
  publish,
  publishedRun,
  publishNew,
} from "../../support/plans";
import { forAllAsync } from "../../support/property";

withTestDatabase();

const [D1, D2, D3] = ["2099-01-05", "2099-01-06", "2099-01-07"];
const CP = { quotas: [60, 40, 53], pool: [0, 7] };
const CEA = { quotas: [50, 50, 50], pool: [0, 0] };
const CLOSED = { quotas: [0, 0, 0], pool: [0, 0] };
const OPEN = { quotas: [0, 0, 0], pool: [100, 100] };

let poller;
beforeEach(() => (poller = oldPoller(api.listPublications)));
async function held(train, date, className) {
  await poller.poll();
  return poller.on(train, date, className);
}

test("a deleted train's plans end, and one imported in its place starts afresh", async () => {
  const { trainId } = await addSmallTrain();
  const dated = await publishNew({ trainId, date: D1 });
  await publishNew({ trainId });
  expect((await api.deleteTrain({ id: trainId })).effects).toContain(
    "2 plans in force for train T will be withdrawn, and the feed will close sales.",
  );
  expect([await held("T", D1), await held("T", D2), await exported()]).toEqual([CLOSED, CLOSED, []]);
  expect(await api.getPlan({ id: dated })).toMatchObject({
    status: "withdrawn",
    ending: { event: "deleted" },
  });

  await publishNew({ trainId: (await addSmallTrain("T", { seats: 40 })).trainId, rule: "cea" });
  expect(await exportedQuotas()).toEqual([20, 20, 20]);
  expect((await held("T", D1)).quotas).toEqual([20, 20, 20]);
});

test("a cancelled date is closed everywhere, and gets its plan back if it runs after all", async () => {
  const { trainId } = await addSmallTrain();
  await publishNew({ trainId, rule: "cea" });
  const id = await publishNew({ trainId, date: D1 });
  await editTrain(trainId, cancelling(D1, D2));
  expect([await held("T", D1), await held("T", D2), await held("T", D3)]).toEqual([CLOSED, CLOSED, CEA]);
  expect(
    (await exported())
      .filter(({ date }) => date)
      .map(({ date, quota, ceiling }) => [date, quota, ceiling].join()),
  ).toEqual([D1, D1, D1, D2, D2, D2].map((date) => `${date},0,0`));
  expect(await rows("SELECT date::text FROM cancelled_departures ORDER BY 1")).toEqual([
    { date: D1 },
    { date: D2 },
  ]);
  expect((await api.compare({ trainId, date: D2 })).inForce).toBeNull();
  await expect(publish(id)).rejects.toThrow(`does not run on ${D1}`);

  await editTrain(trainId, cancelling());
  expect([await held("T", D1), await held("T", D2), (await api.getPlan({ id })).status]).toEqual([
    CP,
    CEA,
    "published",
  ]);
});

test("a plan comes back cut to fit a date whose seats were cut while it was cancelled", async () => {
  const { trainId } = await addSmallTrain();
  await publishNew({ trainId, date: D1 });
  await editTrain(trainId, cancelling(D1));
  await editTrain(trainId, { ...cancelling(), classes: [{ name: "", seats: [40] }] });
  expect(await held("T", D1)).toEqual({ quotas: [24, 16, 24], pool: [0, 0] });
});

test("new operating days end coming plans, and leave past ones as they were", async () => {
  const { trainId } = await addSmallTrain();
  const ids = [await publishNew({ trainId, date: "2020-01-06" }), await publishNew({ trainId, date: D1 })];
  await editTrain(trainId, { calendar: { ...EVERY_DAY, validFrom: D2 } });
  expect((await Promise.all(ids.map((id) => api.getPlan({ id })))).map(({ status }) => status)).toEqual([
    "published",
    "withdrawn",
  ]);
});

test("classes that swap names take their plans with them", async () => {
  const { trainId } = await addSmallTrain("T", { classes: ["First", "Second"] });
  await publishNew({ trainId, class: "First" });
  await publishNew({ trainId, class: "Second", rule: "cea" });
  const [first, second] = (await api.getTrain({ id: trainId })).classes;
  await editTrain(trainId, {
    classes: [
      { ...first, name: "Second" },
      { ...second, name: "First" },
    ],
  });
  expect([await held("T", D1, "First"), await held("T", D1, "Second")]).toEqual([CEA, CP]);
});

test("a withdrawn date follows the plan for any day from then on, or else sells first come", async () => {
  const { trainId } = await addSmallTrain();
  const id = await publishNew({ trainId, date: D1 });
  await api.withdrawPlan({ id, dryRun: true });
  expect(await held("T", D1)).toEqual(CP);
  await api.withdrawPlan({ id });
  expect([await held("T", D1), await exported()]).toEqual([OPEN, []]);
  await expect(api.withdrawPlan({ id })).rejects.toThrow("not in force");
  await publishNew({ trainId, rule: "cea" });
  expect(await held("T", D1)).toEqual(CEA);
  await publishNew({ trainId });
  expect(await held("T", D1)).toEqual(CP);
});

test("a run rolls back whole, past runs that were rolled back, and leaves later plans alone", async () => {
  const { trainId } = await addSmallTrain();
  await publishedRun({ from: D1, to: D1 });
  const second = await publishedRun({ from: D1, to: D3, rule: "cel" });
  const third = await publishedRun({ from: D1, to: D2, rule: "cea" });
  await api.rollBackRun({ id: second.id });
  expect([await held("T", D1), await held("T", D3)]).toEqual([CEA, OPEN]);
  const byHand = await publishNew({ trainId, date: D2, rule: "long-first" });
  expect((await api.rollBackRun({ id: third.id })).effects).toEqual([
    "1 departure will get back the plan that was in force before.",
    "1 departure whose plan has changed since will not be touched.",
  ]);
  expect([
    await held("T", D1),
    (await api.getPlan({ id: byHand })).status,
    (await api.getRun({ id: third.id })).status,
  ]).toEqual([CP, "published", "rolled-back"]);
  await expect(api.rollBackRun({ id: third.id })).rejects.toThrow("has been rolled back");
});

test("a rollback does not bring back seats that are gone", async () => {
  const { trainId } = await addSmallTrain();
  await publishedRun({ from: D1, to: D1 });
  await editTrain(trainId, { classes: [{ name: "", seats: [40] }] });
  await api.rollBackRun({ id: (await publishedRun({ from: D1, to: D1 })).id });
  expect(await held("T", D1)).toEqual({ quotas: [24, 16, 24], pool: [0, 0] });
});

test("undoing the import that made a train ends its plans", async () => {
  const imports = await load([STOPS, demandOf("01,Aston,Bourne,5")]);
  await publishNew({ trainId: 1, date: D1 });
  for (const { importId } of imports) await api.undoImport({ id: importId });
  expect([await held("G1", D1), await exported()]).toEqual([CLOSED, []]);
});

test("after any run of changes, a poller by name and a poller by id both hold what the export has", async () => {
  const NAMES = ["T", "U", "V"];
  const step = fc.tuple(
    fc.constantFrom(
      "add",
      "delete",
      "rename",
      "cancel",
      "seats",
      "publish",
      "publish",
      "withdraw",
      "run",
      "roll back",
    ),
    fc.nat(5),
    fc.constantFrom(undefined, D1, D2),
    fc.constantFrom("cp", "cea", "cel"),
  );
  async function take([action, pick, date, rule]) {
    const among = ({ items }) => items[pick % items.length]?.id ?? 999;
    const trainId = among(await api.listTrains({}));
    const actions = {
      add: () => addSmallTrain(NAMES[pick % 3]),
      delete: () => api.deleteTrain({ id: trainId }),
      rename: () => editTrain(trainId, { name: NAMES[(pick + rule.length) % 3] }),
      cancel: () => editTrain(trainId, date ? cancelling(date) : cancelling()),
      seats: () => editTrain(trainId, { classes: [{ name: "", seats: [80 + 10 * pick] }] }),
      publish: () => publishNew({ trainId, date, rule }),
      withdraw: async () => api.withdrawPlan({ id: among(await api.listPlans({ status: "published" })) }),
      run: () => publishedRun({ from: D1, to: D2, rule }),
      "roll back": async () => api.rollBackRun({ id: among(await api.listRuns({})) }),
    };
    await actions[action]().catch((error) =>
      error instanceof InputError ? undefined : Promise.reject(error),
    );
  }
  const events = new Set();
  await forAllAsync(
    fc.array(step, { minLength: 14, maxLength: 14 }),
    async (steps) => {
      await emptyTables(store().sql);
      await addSmallTrain();
      const [byName, byId] = [oldPoller(api.listPublications), new Map()];
      for (const next of steps) {
        await take(next);
        for (const item of await byName.poll()) {
          events.add(item.event);
          byId.set([item.classId, item.date].join(), item);
        }
        const [file, trains] = [await exported(), (await api.listTrains({})).items];
        for (const name of NAMES) {
          const train = trains.find((known) => known.name === name);
          for (const date of [D1, D2, D3]) {
            const rowsOn = (day) => file.filter((row) => row.train === name && row.date === day);
            const own = rowsOn(date).length > 0 ? rowsOn(date) : rowsOn("");
            const quotas = own.length > 0 ? own.map(({ quota }) => Number(quota)) : [0, 0, 0];
            const { quotas: polled, pool } = byName.on(name, date) ?? CLOSED;
            const classId = train?.classes[0].id;
            const item = byId.get([classId, date].join()) ?? byId.get([classId, null].join());
            const runs = train !== undefined && runsOn((await api.getTrain({ id: train.id })).calendar, date);
            expect([
              polled,
              item?.quotas.map(({ quota }) => quota) ?? [0, 0, 0],
              runs ? [0, 0] : pool,
            ]).toEqual([quotas, quotas, [0, 0]]);
          }
        }
      }
    },
    12,
  );
  expect(events.size).toBe(5);
});
