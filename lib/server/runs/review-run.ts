import { normalMoney } from "@/lib/rail/network/money";
import { byId, listing, pageWindow, sortedBy } from "@/lib/schemas/common";
import {
  runResult,
  runsResult,
  type PlanChange,
  type RunFault,
  type RunTotals,
} from "@/lib/schemas/results/runs";
import { needsApprover } from "../access/second-person";
import { select, type Store } from "../db/database";
import { query } from "../operation/operation";
import { keptByRun } from "../stored-plans/find-plans";
import { CLASS_NAME, PLANS, TRAIN_NAME } from "../stored-plans/stored-plan";
import { describePublishing, publishableDrafts } from "./run-drafts";
import { partResultSchema, runPartSchema } from "./run-part";
import { loadRun, loadRuns, overtakenDrafts } from "./run-state";

const LARGEST_CHANGES = 25;

export const listRuns = query({
  summary: "List runs, newest first",
  input: listing.extend(sortedBy("id", "name", "createdAt")),
  result: runsResult,
  async run(input, tx) {
    const where = { name: { contains: input.search, mode: "insensitive" } } as const;
    const page = await tx.db.run.findMany({
      where,
      select: { id: true },
      orderBy: input.sort
        ? [{ [input.sort]: input.descending ? "desc" : "asc" }, { id: "desc" }]
        : { id: "desc" },
      ...pageWindow(input),
    });
    return {
      items: await loadRuns(
        tx,
        page.map(({ id }) => id),
      ),
      total: await tx.db.run.count({ where }),
      page: input.page,
      pageSize: input.pageSize,
    };
  },
});

export const getRun = query({
  summary:
    "Get a run's progress and, once it is over, its totals, its largest changes and the trains that failed",
  input: byId,
  result: runResult,
  async run({ id }, tx) {
    const run = await loadRun(tx, id);
    return {
      ...run,
      review:
        run.status === "running"
          ? null
          : {
              totals: await totalsOf(tx, id),
              changes: await largestChanges(tx, id),
              faults: await faultsOf(tx, id),
              overtaken: (await overtakenDrafts(tx, id)).length,
              publishing: await describePublishing(tx, id),
              needsApprover: await needsApprover(
                tx,
                (await publishableDrafts(tx, id)).map((draft) => draft.id),
              ),
            },
    };
  },
});

/** Against the plan that it replaces, as that would be cut if it has more seats. */
const changeIn = (figure: string, ifCut: string): string =>
  `(p.${figure} - coalesce(p."${ifCut}", old.${figure}))`;

async function totalsOf(store: Store, id: number): Promise<RunTotals> {
  const [totals] = await select<RunTotals>(
    store,
    `SELECT count(*)::int AS plans, count(DISTINCT t.id)::int AS trains, coalesce(sum(p.passengers), 0) AS passengers,
       coalesce(sum(p."turnedAway"), 0) AS "turnedAway", sum(p.revenue)::text AS revenue, count(p.revenue)::int AS priced,
       count(old.id)::int AS replacing, count(*) FILTER (WHERE NOT kept AND p."seatsMoved" > 0)::int AS changed,
       count(*) FILTER (WHERE kept)::int AS unchanged,
       coalesce(sum(${changeIn("passengers", "comparedPassengers")}) FILTER (WHERE NOT kept), 0) AS "passengerChange", 
       trim_scale(sum(${changeIn("revenue", "comparedRevenue")} * (NOT kept)::int))::text AS "revenueChange",
       count(*) FILTER (WHERE p.status = 'draft' AND p."inputsVersion" <> t."inputsVersion")::int AS outdated
     FROM ${PLANS}
     JOIN (SELECT id, false AS kept FROM "Plan" WHERE "runId" = $1 UNION ALL SELECT id, true FROM (${keptByRun("$1")}) k) own ON own.id = p.id
     LEFT JOIN "Plan" old ON old.id = CASE WHEN kept THEN p.id ELSE p."comparedWithId" END`,
    [id],
  );
  return { ...totals!, revenue: totals!.revenue && normalMoney(totals!.revenue) };
}

/** Each class's largest, since one train's dates would otherwise fill the list. */
function largestChanges(store: Store, id: number): Promise<PlanChange[]> {
  return select<PlanChange>(
    store,
    `SELECT * FROM (
       SELECT DISTINCT ON (p."classId") p.id, p."comparedWithId", ${TRAIN_NAME} AS "trainName", ${CLASS_NAME} AS "className", p.date::text, p."seatsMoved",
         ${changeIn("passengers", "comparedPassengers")} AS "passengerChange", (count(*) OVER (PARTITION BY p."classId"))::int AS dates
       FROM ${PLANS} JOIN "Plan" old ON old.id = p."comparedWithId"
       WHERE p."runId" = $1 AND p."seatsMoved" > 0 ORDER BY p."classId", p."seatsMoved" DESC, p.id) largest
     ORDER BY "seatsMoved" DESC, id LIMIT ${LARGEST_CHANGES}`,
    [id],
  );
}

/** A part that failed as a whole counts against each of its trains. */
export async function faultsOf({ db }: Store, runId: number): Promise<RunFault[]> {
  const faults: RunFault[] = [];
  for (const { input, result, failure, status } of await db.job.findMany({
    where: { runId },
    orderBy: { id: "asc" },
  })) {
    if (status === "done") faults.push(...partResultSchema.parse(result).faults);
    else {
      for (const { id, from } of runPartSchema.parse(input).trains) {
        const train = await db.train.findUnique({ where: { id } });
        if (train)
          faults.push({
            trainId: id,
            trainName: train.name,
            className: "",
            date: from,
            days: 0,
            message: failure ?? "Its part of the run was cancelled.",
          });
      }
    }
  }
  return faults;
}
