import { connect } from "@/lib/server/connect";
import { disconnect } from "@/lib/server/db/database";
import * as api from "@/lib/server/operations";
import { railquota } from "../support/command";
import { newDatabase, rows } from "../support/database";
import { oldPoller } from "../support/outside";
import { exported, exportedQuotas, makeRun } from "../support/plans";

// Release 0.1.0 left all of these plans in force, for 5 January 2099. Its feed ended at item 9.
const DATE = "2099-01-05";
const poller = oldPoller(api.listPublications);

beforeAll(async () => {
  const url = await newDatabase();
  const { status, stderr } = await railquota(["restore", "tests/fixtures/0.1.0/ended-plans.backup"], {
    env: { DATABASE_URL: url },
  });
  if (status !== 0) throw new Error(stderr);
  connect(url);
  await poller.poll();
});
afterAll(disconnect);

test.each([
  ["Deleted", [0, 0, 0], [0, 0]],
  ["Again", [24, 16, 24], [0, 0]],
  ["Old name", [0, 0, 0], [0, 0]],
  ["New name", [60, 40, 60], [0, 0]],
  ["Cancelled", [0, 0, 0], [0, 0]],
  ["Open", [0, 0, 0], [100, 100]],
])("after the upgrade, a poller holds the right quotas and pool for train %s", (train, quotas, pool) => {
  expect(poller.on(train, DATE)).toEqual({ quotas, pool });
});

test("a station that was renamed is told again, and nothing else is", async () => {
  const { items } = await api.listPublications({ after: 9 });
  expect(items.at(-1)).toMatchObject({
    train: "Branch",
    isRepeat: true,
    quotas: [{ destination: "Eton Wick", ceiling: 100 }],
  });
  expect(new Set(items.map(({ train }) => train))).toEqual(
    new Set(["Deleted", "Again", "Old name", "New name", "Cancelled", "Branch"]),
  );
});

test("old plans have their whole controls, in the export and in the views", async () => {
  const lines = (found) =>
    found
      .filter(({ train }) => ["Limited", "Open"].includes(train))
      .map(({ quota, ceiling, planned, sold }) => [quota, ceiling, planned, sold].join());
  const expected = ["90,90,90,0", "8,,8,0", "85,,85,85", "0,,60,0", "0,,40,0", "0,,60,0"];
  expect(lines(await exported())).toEqual(expected);
  expect(lines(await rows("SELECT * FROM quotas_long ORDER BY train, origin, destination"))).toEqual(
    expected,
  );
  expect(
    await rows("SELECT DISTINCT seats_on_sale, cap FROM seats_long JOIN caps_long USING (plan)"),
  ).toEqual([{ seats_on_sale: 98, cap: 95 }]);
});

test("the limits of a published plan have become its departure's", async () => {
  const { id } = await makeRun({ search: "Limited", from: DATE, to: DATE, rule: "cea" });
  expect(await exportedQuotas({ runId: id })).toEqual([90, 8, 85]);
});
