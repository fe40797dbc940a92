import { withClient } from "@/lib/runtime/open-database";
import { startCommand } from "../../support/command";
import { rows, withTestDatabase } from "../../support/database";
import { fileOf } from "../../support/files";
import { demandOf, load, rowCounts, STOPS, storedDemand, until } from "../../support/imports";

const database = withTestDatabase();

test("an import that is killed after storing stops and demand leaves nothing, and blocks no other", async () => {
  const files = [STOPS, demandOf("01,Aston,Bourne,1"), ["origin,destination,fare", "Aston,Bourne,5"]];
  await withClient(database.url, async (client) => {
    // Fares load last, so this lock holds the command with the other two files written.
    await client.query(`BEGIN; LOCK TABLE "Fare"`);
    const { child, ended } = startCommand(["import", ...files.map((lines) => fileOf(lines).path)], {
      env: { DATABASE_URL: database.url },
    });
    const locks = `SELECT FROM pg_locks held JOIN pg_locks wanted USING (pid, database) JOIN pg_database d ON d.oid = database
      WHERE datname = current_database() AND NOT wanted.granted AND held.relation = '"Demand"'::regclass AND held.mode = 'RowExclusiveLock'`;
    await until(async () => (await rows(locks)).length > 0);
    child.kill("SIGKILL");
    expect((await ended).stdout).toBe("");
  });
  expect(await rowCounts()).toEqual({});
  expect((await load(files)).map(({ changes }) => changes.at(-1).added)).toEqual([1, 1, 1]);
  expect(await storedDemand()).toEqual(["01,Aston,Bourne,1"]);
});
