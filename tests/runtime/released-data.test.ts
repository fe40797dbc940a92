import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readBackup } from "@/lib/runtime/backup/backup-file";
import { connect } from "@/lib/server/connect";
import { disconnect } from "@/lib/server/db/database";
import { handleRequest } from "@/lib/server/http/handle-request";
import { railquota } from "../support/command";
import { newDatabase, rows } from "../support/database";

const FIXTURES = "tests/fixtures";
const releases = readdirSync(FIXTURES).filter((name) => /^\d/.test(name));

const firstColumns = (csv, count) =>
  csv
    .split("\n")
    .map((line) => line.split(",").slice(0, count).join())
    .join("\n");

describe.each(releases)("the data of release %s", (release) => {
  const backup = join(FIXTURES, release, "data.backup");
  const { key, answers } = JSON.parse(readFileSync(join(FIXTURES, release, "expected.json"), "utf8"));
  const counts = {};

  async function request(path, method = "GET") {
    const response = await handleRequest(
      new Request(`http://127.0.0.1/api/v1${path}`, { method, headers: { authorization: `Bearer ${key}` } }),
    );
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${text}`);
    return response.headers.get("content-type").includes("json") ? JSON.parse(text) : { text };
  }

  beforeAll(async () => {
    const url = await newDatabase();
    const { status, stderr } = await railquota(["restore", backup], { env: { DATABASE_URL: url } });
    if (status !== 0) throw new Error(stderr);
    connect(url);
    for (const { name } of await rows("SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public'"))
      counts[name] = (await rows(`SELECT FROM "${name}"`)).length;
  });
  afterAll(disconnect);

  test("keeps every row", async () => {
    // The restore adds its own entry to the audit log.
    const stored = { AuditEntry: 1 };
    let table;
    await readBackup(backup, async (part) => {
      if (typeof part === "string") stored[table] = (stored[table] ?? 0) + part.split("\n").length - 1;
      else table = part.table;
    });
    // Outlooks were a cache, and the upgrade stores the time zone.
    delete stored.Outlook;
    stored.Setting += 1;
    // Batches of bookings have become rows of other shapes. The answers below hold what they add up to.
    expect(counts.BookingTotals + counts.BookingEvent).toBeGreaterThanOrEqual(stored.BookingBatch ?? 0);
    delete stored.BookingBatch;
    expect(counts).toMatchObject(stored);
  });

  test.each(Object.keys(answers))("gives the same answer to %s", async (path) => {
    const [answer, released] = [await request(path), answers[path]];
    // A file may gain columns at its end, and a train's counter of changes may rise.
    const expected = typeof released === "string" ? { text: released } : { ...released };
    if (typeof released === "string")
      answer.text = firstColumns(answer.text, released.split("\n")[0].split(",").length);
    if (released.inputsVersion)
      expected.inputsVersion = Math.max(answer.inputsVersion, released.inputsVersion);
    expect(answer).toMatchObject(expected);
  });

  test("has plans that reproduce", async () => {
    const { items } = answers["/plans"];
    const plans = await Promise.all(items.map(({ id }) => request(`/plans/${id}`)));
    expect(plans.map(({ reproduces }) => reproduces)).toEqual(items.map(() => true));
  });

  test("has imports that can all be undone", async () => {
    for (const { id } of answers["/imports"].items) await request(`/imports/${id}`, "DELETE");
    const totals = [];
    for (const path of ["/trains", "/plans?status=published", "/plans"])
      totals.push((await request(path)).total);
    expect(totals).toEqual([0, 0, answers["/plans"].total]);
  });
});
