import { randomUUID } from "node:crypto";
import { migrate } from "@/lib/runtime/migrate";
import { withClient } from "@/lib/runtime/open-database";
import { connect, disconnect, store } from "@/lib/server/db/database";

import { emptyTables } from "./empty-tables";

/** The address of a new, empty database on the run's server. */
export async function newDatabase() {
  const url = new URL(process.env.TEST_POSTGRES_URL);
  const name = `${process.env.TEST_DATABASE_PREFIX}${randomUUID().replaceAll("-", "")}`;
  await withClient(url.href, (client) => client.query(`CREATE DATABASE ${name}`));
  url.pathname = name;
  return url.href;
}

/** Connects the operations to a database of this file's own, which is emptied before each test unless kept. */
export function withTestDatabase({ keep = false } = {}) {
  const database = { url: "" };
  beforeAll(async () => {
    database.url = await newDatabase();
    await withClient(database.url, (client) => migrate(client));
    connect(database.url);
  });
  if (!keep) beforeEach(() => emptyTables(store().sql));
  afterAll(disconnect);
  return database;
}

export async function rows(text, values = []) {
  return (await store().sql.query(text, values)).rows;
}
