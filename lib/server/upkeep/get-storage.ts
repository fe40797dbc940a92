import { z } from "zod";
import { groupBy, sum } from "@/lib/collections";
import { allTablesOf } from "@/lib/runtime/backup/own-objects";
import { BACKED_UP } from "@/lib/runtime/backup/write-backup";
import { shippedMigrations } from "@/lib/runtime/migrate";
import { storageResult } from "@/lib/schemas/results/upkeep";
import { select } from "../db/database";
import { query } from "../operation/operation";
import { loadKeepDays } from "./retention";

/** By the start of a table's name. The last takes every other table, so that the kinds always add up. */
const KINDS: [kind: string, tables: RegExp][] = [
  ["Plans", /^Plan/],
  ["The feed", /^(Publication|Cut)/],
  ["Forecasts and standings", /^(KeptForecast|Standing|Touched)/],
  ["Bookings", /Booking(?!Curve)/],
  ["Demand and history", /^Demand/],
  ["Runs and backtests", /^(Run|Job)/],
  ["The audit log", /^Audit/],
  ["Trains, fares and the rest", /./],
];

export const getStorage = query({
  summary: "Get the database's size by kind of data, the last backup, and the retention setting",
  role: "admin",
  input: z.object({}),
  result: storageResult,
  async run(_, tx) {
    const tables = await select<{ name: string; bytes: number }>(
      tx,
      `SELECT name, coalesce(pg_total_relation_size(to_regclass(quote_ident(name))), 0)::float8 AS bytes FROM unnest($1::text[]) name`,
      [allTablesOf(shippedMigrations())],
    );
    const kinds = [...groupBy(tables, ({ name }) => KINDS.find(([, pattern]) => pattern.test(name))![0])]
      .map(([kind, own]) => ({ kind, bytes: sum(own.map(({ bytes }) => bytes)) }))
      .sort((a, b) => b.bytes - a.bytes);
    const backup = await tx.db.auditEntry.findFirst({
      where: { action: BACKED_UP },
      orderBy: { id: "desc" },
    });
    return {
      bytes: sum(kinds.map(({ bytes }) => bytes)),
      kinds,
      lastBackup: backup && { at: backup.at.toISOString(), file: backup.subject },
      keepDays: await loadKeepDays(tx),
    };
  },
});
