import { randomUUID } from "node:crypto";
import { withClient } from "@/lib/runtime/open-database";
import { connect } from "@/lib/server/connect";
import { disconnect, store } from "@/lib/server/db/database";
import { emptyTables } from "./empty-tables";

/** The address of a new database on the run's server. It is empty, or with `migrated` has today's tables. */
export async function newDatabase({ migrated = false } = {}) {
  const url = new URL(process.env.TEST_POSTGRES_URL);
  const name = `${process.env.TEST_DATABASE_PREFIX}${randomUUID().replaceAll("-", "")}`;
  const template = migrated ? `TEMPLATE ${process.env.TEST_DATABASE_PREFIX}template` : "";
  await withClient(url.href, (client) => client.query(`CREATE DATABASE ${name} ${template}`));
  url.pathname = name;
  return url.href;
}

/** Connects the operations to a database of this file's own, which is emptied before each test unless kept. */
export function withTestDatabase({ keep = false } = {}) {
  const database = { url: "" };
  beforeAll(async () => {
    database.url = await newDatabase({ migrated: true });
    connect(database.url);
  });
  if (!keep) beforeEach(() => emptyTables(store().sql));
  afterAll(disconnect);
  return database;
}

export async function rows(text, values = []) {
  return (await store().sql.query(text, values)).rows;
}
