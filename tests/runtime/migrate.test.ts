import { readFileSync } from "node:fs";
import { migrate, shippedMigrations } from "@/lib/runtime/migrate";
import { withClient } from "@/lib/runtime/open-database";
import { newDatabase } from "../support/database";

const SQL_TYPES = {
  Int: /int[24]/,
  BigInt: /int8/,
  Float: /float8/,
  String: /text|uuid/,
  Boolean: /bool/,
  Json: /jsonb?/,

  Decimal: /numeric/,
  DateTime: /date|timestamptz/,
};

// Prisma's own check for drift needs an engine that closed networks cannot fetch.
test("the migrations give the tables and columns of the Prisma schema", async () => {
  const declared = [
    ...readFileSync("prisma/schema.prisma", "utf8").matchAll(/^model (\w+) \{(.*?)^\}/gms),
  ].flatMap(([, table, body]) =>
    [...body.matchAll(/^ {2}(\w+) +(\w+)(\[\]|\?)?/gm)]
      .filter(([, , type]) => type in SQL_TYPES)
      .map(([, column, type, shape = ""]) => `${table}.${column} ${type}${shape}`),
  );
  const { rows } = await withClient(await newDatabase(), async (client) => {
    await migrate(client);
    return client.query(
      `SELECT c.* FROM information_schema.columns c JOIN pg_tables ON tablename = table_name AND schemaname = table_schema WHERE table_schema = 'public' AND table_name <> '_prisma_migrations'`,
    );
  });
  const made = rows.map(({ table_name, column_name, udt_name, is_nullable }) => {
    const type = Object.keys(SQL_TYPES).find((name) => SQL_TYPES[name].test(udt_name));
    return `${table_name}.${column_name} ${type}${udt_name.startsWith("_") ? "[]" : is_nullable === "YES" ? "?" : ""}`;
  });
  expect(made.sort()).toEqual(declared.sort());
});

test("processes that start together apply each migration once", async () => {
  const url = await newDatabase();
  await Promise.all([1, 2, 3].map(() => withClient(url, (client) => migrate(client))));
  expect((await withClient(url, (client) => client.query("SELECT FROM _prisma_migrations"))).rowCount).toBe(
    shippedMigrations().length,
  );
});

test("a migration that fails leaves nothing, and a database from a newer version is refused", async () => {
  await withClient(await newDatabase(), async (client) => {
    await expect(migrate(client, [{ name: "1", sql: "CREATE TABLE half (); SELECT 1 / 0" }])).rejects.toThrow(
      "failed and was undone",
    );
    await migrate(client, [{ name: "2", sql: "CREATE TABLE half ()" }]);
    await expect(migrate(client, [])).rejects.toThrow("newer RailQuota");
  });
});
