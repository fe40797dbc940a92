import { dirname, join } from "node:path";
import * as api from "@/lib/server/operations";
import { railquota } from "../support/command";
import { rows, withTestDatabase } from "../support/database";
import { fileOf } from "../support/files";
import { addSmallTrain } from "../support/plans";

const database = withTestDatabase();
const run = (...args) => railquota(args, { env: { DATABASE_URL: database.url } });

test("prune needs a number of days, and its dry run deletes nothing", async () => {
  const { trainId } = await addSmallTrain();
  await api.createPlan({ trainId, rule: "cp", date: "2025-01-01" });
  expect(await run("prune")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("give --keep-days"),
  });
  expect((await run("prune", "--keep-days", "0", "--dry-run")).stdout).toContain("would delete 1 draft.");
  expect((await run("prune", "--keep-days", "0")).stdout).toBe("Deleted 1 draft.\n");
});

test("storage counts every table once, and tells of the last backup and the retention", async () => {
  expect(await api.getStorage({})).toMatchObject({ lastBackup: null, keepDays: null });
  await run("backup", join(dirname(fileOf("").path), "monday.backup"));
  expect((await run("storage", "--retention", "90")).stdout).toMatch(
    /In all +[\d.]+ [kM]B\n\nThe last backup is monday.backup, .*\n.*90 days/,
  );
  const { bytes, keepDays } = JSON.parse((await run("storage", "--retention", "off", "--json")).stdout);
  const tables = await rows(
    `SELECT sum(pg_total_relation_size(quote_ident(tablename)))::int AS bytes FROM pg_tables WHERE schemaname = 'public' AND tablename ~ '^[A-Z]'`,
  );
  expect([{ bytes, keepDays }]).toEqual([{ ...tables[0], keepDays: null }]);
});
