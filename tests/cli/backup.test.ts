import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { writeBackup } from "@/lib/runtime/backup/write-backup";
import { migrate, shippedMigrations } from "@/lib/runtime/migrate";
import { withClient } from "@/lib/runtime/open-database";
import { openEmbedded } from "@/lib/runtime/postgres/embedded";
import { transaction } from "@/lib/server/db/database";
import * as api from "@/lib/server/operations";
import { railquota } from "../support/command";
import { newDatabase, withTestDatabase } from "../support/database";
import { fileOf } from "../support/files";
import { addPaperTrain } from "../support/network";

const database = withTestDatabase();
const newPath = () => join(dirname(fileOf("").path), "data.backup");
const on = (url) => ({ env: { DATABASE_URL: url } });
const rowsIn = (url, sql) => withClient(url, async (client) => (await client.query(sql)).rows);

async function succeed(args, options) {
  const { status, stdout, stderr } = await railquota(args, options);
  if (status !== 0) throw new Error(`${args.join(" ")}: ${stderr}`);
  return stdout;
}

async function backUp(options = on(database.url)) {
  const path = newPath();
  await succeed(["backup", path], options);
  return path;
}

test("data moves from an external database to the embedded one and back, and exports stay identical", async () => {
  await addPaperTrain({
    name: "京沪\\N =1",
    days: { "2025-01-01": [1 / 3, 200, 450, 100, 800, 500] },
    fares: ["0.0001", null, "3", "4", "5", "6"],
  });
  await succeed(
    ["plan", "--from", "2025-01-02", "--days", "3", "--rule", "cp", "--publish"],
    on(database.url),
  );
  const exported = (options) =>
    succeed(["export", "--columns", "train,date,origin,fare,demand,exact,quota"], options);
  const [first, before] = [await backUp(), await exported(on(database.url))];
  expect(before.split("\n")).toHaveLength(20);

  const embedded = { env: { DATABASE_URL: "", RAILQUOTA_DATA: join(dirname(first), "embedded") } };
  await succeed(["restore", first], embedded);
  const url = await newDatabase();
  await succeed(["restore", await backUp(embedded)], on(url));
  expect(await exported(on(url))).toBe(before);
  for (const table of ["Demand", "Plan", "Train", "Publication", "Fare"])
    expect(await rowsIn(url, `SELECT * FROM "${table}" ORDER BY id`)).toEqual(
      await rowsIn(database.url, `SELECT * FROM "${table}" ORDER BY id`),
    );

  // Numbers go on from where they were, also past those given since the backup.
  const planAgain = () => succeed(["plan", "--from", "2025-01-02", "--rule", "cea", "--publish"], on(url));
  await planAgain();
  expect((await railquota(["restore", first], on(url))).stderr).toContain("--replace");
  await succeed(["restore", first, "--replace"], on(url));
  await planAgain();
  expect((await rowsIn(url, `SELECT id FROM "Publication" ORDER BY 1`)).map(({ id }) => id)).toEqual([
    1, 2, 3, 5,
  ]);
});

test("a backup made during writes is one moment's data", async () => {
  const path = newPath();
  let isWriting = true;
  const writing = (async () => {
    for (let count = 0; isWriting; count++) await api.createStation({ name: `Station ${count}` });
  })();
  await succeed(["backup", path], on(database.url)).finally(() => (isWriting = false));
  await writing;
  const url = await newDatabase();
  await succeed(["restore", path], on(url));
  const [{ stations, entries }] = await rowsIn(
    url,
    `SELECT (SELECT count(*)::int FROM "Station") AS stations, (SELECT count(*)::int FROM "AuditEntry" WHERE action = 'added') AS entries`,
  );
  expect([stations > 0, entries]).toEqual([true, stations]);
});

test("a damaged, newer or inconsistent backup is refused, and nothing changes", async () => {
  await addPaperTrain();
  const path = await backUp();
  const url = await newDatabase();
  await succeed(["restore", path], on(url));
  const bytes = readFileSync(path);
  const edited = (change) => gzipSync(change(gunzipSync(bytes).toString()));
  for (const [content, cause] of [
    [bytes.subarray(0, -9), "damaged"],
    [bytes.map((byte, index) => (index === bytes.length >> 1 ? byte ^ 1 : byte)), "damaged"],
    ["origin,destination", "not a RailQuota backup"],
    [edited((text) => text.replace('{"end":true}\n', "")), "cut short"],
    [
      edited((text) => text.replace('"migrations":[', '"migrations":["29990101000000_later",')),
      "newer RailQuota",
    ],
    [edited((text) => text.replace(/(\{"table":"Route",.*\n).*\n/, "$1")), "foreign key"],
  ]) {
    const { status, stderr } = await railquota(["restore", fileOf(content).path, "--replace"], on(url));
    expect([status > 0, stderr]).toEqual([true, expect.stringContaining(cause)]);
  }
  expect(await rowsIn(url, `SELECT name FROM "Route"`)).toEqual([{ name: "Main" }]);
  // A running worker always holds a connection. An idle pool would let its own go.
  const whileInUse = await transaction(() => railquota(["restore", path, "--replace"], on(database.url)));
  expect(whileInUse.stderr).toContain("Stop it");
});

test("the embedded database is backed up before an upgrade, and that backup restores", async () => {
  const folder = join(dirname(newPath()), "embedded");
  const old = await openEmbedded(folder);
  await withClient(old.url, async (client) => {
    await migrate(client, shippedMigrations().slice(0, 1));
    await client.query(`INSERT INTO "Station" (id, name) VALUES (gen_random_uuid(), 'Kept')`);
  });
  await succeed(["export"], { env: { DATABASE_URL: "", RAILQUOTA_DATA: folder } }).finally(() => old.close());
  const [name] = readdirSync(join(folder, "backups"));
  const url = await newDatabase();
  await succeed(["restore", join(folder, "backups", name)], on(url));
  expect(await rowsIn(url, `SELECT name FROM "Station" UNION ALL SELECT name FROM "User"`)).toEqual([
    { name: "Kept" },
  ]);
});

test("a backup that cannot be written says where and why", async () => {
  await expect(
    withClient(database.url, (client) => writeBackup(client, join(newPath(), "in", "nowhere"))),
  ).rejects.toThrow("its folder does not exist");
});
