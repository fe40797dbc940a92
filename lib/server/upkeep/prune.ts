import { z } from "zod";
import { fieldError } from "@/lib/errors";
import { dryRun } from "@/lib/schemas/common";
import { prunedResult, type PruneCounts } from "@/lib/schemas/results/upkeep";
import { keepDays } from "@/lib/schemas/upkeep";
import { counted, listed } from "@/lib/text";
import { pruneBookings, SPENT_BOOKINGS } from "../bookings/prune-bookings";
import { lockPublishing, lockTrains, select, store, transaction, type Transaction } from "../db/database";
import { loadClock } from "../db/load-clock";
import { audit } from "../operation/audit";
import { operation } from "../operation/operation";
import { keptByRun } from "../stored-plans/find-plans";
import { cutoffOf, type Cutoff } from "./cutoff";
import { oldPlanFinders, type Find } from "./old-plans";
import { loadKeepDays } from "./retention";
import { unreferenced } from "./unreferenced";

/** Publishing waits for one transaction, and not for a year's plans. */
const PLANS_AT_ONCE = 2000;

export const prune = operation({
  summary:
    "Delete old superseded plans, drafts, runs, backtests and bookings. What Results, forecasts, a rollback and a poller need stays",
  role: "admin",
  input: z.object({ keepDays: keepDays(0).optional().describe("The retention setting if left out"), dryRun }),
  result: prunedResult,
  async run(input) {
    const days = input.keepDays ?? (await loadKeepDays(store()));
    if (days === null) throw fieldError("keepDays", "No retention is set, so say how many days to keep.");
    const { counts, remove } = await findOld(cutoffOf(await loadClock(store()), days));
    const told = (done: PruneCounts): z.input<typeof prunedResult> => ({
      keepDays: days,
      ...done,
      summary: inWords(done),
    });
    if (input.dryRun || inWords(counts).length === 0) return told(counts);
    // It takes many transactions, so the log tells of it before the first.
    await transaction((tx) => audit(tx, "began to prune", `what is older than ${counted(days, "day")}`));
    const result = told(await remove());
    await transaction((tx) => audit(tx, "pruned", listed(result.summary) || "nothing"));
    return result;
  },
});

function inWords({ plans, drafts, runs, backtests, bookings }: PruneCounts): string[] {
  return [
    plans && counted(plans, "superseded or withdrawn plan"),
    drafts && counted(drafts, "draft"),
    runs && counted(runs, "run"),
    backtests && counted(backtests, "backtest"),
    bookings && `the bookings of ${counted(bookings, "departure")}`,
  ].filter((words) => typeof words === "string");
}

/** The search holds no lock. What it finds is checked again in the transaction that deletes it. */
async function findOld(cutoff: Cutoff): Promise<{ counts: PruneCounts; remove: () => Promise<PruneCounts> }> {
  const find = await oldPlanFinders(store(), cutoff);
  const [plans, drafts, runs] = [
    await find.plans(store()),
    await find.drafts(store()),
    await find.runs(store()),
  ];
  const oldBacktests = { where: { kind: "backtest", finishedAt: { lt: cutoff[0] } } };
  const booked = await select<{ trainId: number; count: number }>(
    store(),
    `SELECT "trainId", count(*)::int FROM (${SPENT_BOOKINGS}) s JOIN "TrainClass" c ON c.id = "classId" GROUP BY 1`,
    cutoff,
  );
  return {
    counts: {
      plans: plans.length,
      drafts: drafts.length,
      runs: runs.length,
      backtests: await store().db.job.count(oldBacktests),
      bookings: booked.reduce((total, { count }) => total + count, 0),
    },
    async remove() {
      await markRuns([...plans, ...drafts], cutoff);
      const counts = {
        plans: await inBatches(plans, PLANS_AT_ONCE, (tx, ids) => deletePlans(tx, ids, find.plans)),
        drafts: await inBatches(drafts, PLANS_AT_ONCE, (tx, ids) => deletePlans(tx, ids, find.drafts)),
        runs: await inBatches(runs, 1, async (tx, ids) => {
          await lockPublishing(tx);
          return (await tx.db.run.deleteMany({ where: { id: { in: await find.runs(tx, ids) } } })).count;
        }),
        backtests: (await store().db.job.deleteMany(oldBacktests)).count,
        bookings: await inBatches(booked, 1, async (tx, [train]) => {
          await lockTrains(tx, [train!.trainId]);
          return pruneBookings(tx, train!.trainId, ...cutoff);
        }),
      };
      await transaction(deleteUnusedBases);
      return counts;
    },
  };
}

async function inBatches<Item>(
  items: readonly Item[],
  size: number,
  remove: (tx: Transaction, batch: Item[]) => Promise<number>,
): Promise<number> {
  let total = 0;
  for (let start = 0; start < items.length; start += size)
    total += await transaction((tx) => remove(tx, items.slice(start, start + size)));
  return total;
}

/** A run's totals are added up from its plans, so it must say when some are gone. */
async function markRuns(planIds: readonly number[], [moment]: Cutoff): Promise<void> {
  await store().sql.query(
    `WITH old AS (SELECT id FROM "Run" WHERE "createdAt" < $2 AND NOT "isPruned")
     UPDATE "Run" SET "isPruned" = true WHERE id IN (
       SELECT old.id FROM old, LATERAL (
         SELECT unnest(ARRAY[id, "comparedWithId"]) AS id FROM "Plan" WHERE "runId" = old.id UNION ALL ${keptByRun("old.id")}) used
       WHERE used.id IN (SELECT unnest($1::int[])))`,
    [planIds, moment],
  );
}

async function deletePlans(tx: Transaction, among: readonly number[], find: Find): Promise<number> {
  await lockPublishing(tx);
  const ids = await find(tx, among);
  await tx.sql.query("SET LOCAL railquota.pruning = on");
  await tx.sql.query(`DELETE FROM "Publication" WHERE "planId" = ANY($1)`, [ids]);
  await tx.sql.query(`DELETE FROM "Plan" WHERE id = ANY($1)`, [ids]);
  return ids.length;
}

async function deleteUnusedBases(tx: Transaction): Promise<void> {
  // A plan that is being stored may have just found its basis there.
  await tx.sql.query(`LOCK TABLE "PlanBasis" IN SHARE ROW EXCLUSIVE MODE`);
  await tx.sql.query(`DELETE FROM "Cut" k WHERE ${await unreferenced(tx, "Cut", "k")}`);
  await tx.sql.query(`DELETE FROM "PlanBasis" b WHERE ${await unreferenced(tx, "PlanBasis", "b")}`);
}
