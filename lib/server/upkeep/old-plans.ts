import { select, type Store } from "../db/database";
import { putsDatedPlan } from "../stored-plans/feed-items";
import type { Cutoff } from "./cutoff";
import { unreferenced } from "./unreferenced";

// In these conditions $1 and $2 are the cutoff's moment and day, and $3 is the runs that nobody is working on.

const oldDraft = (plan: string): string =>
  `${plan}.status = 'draft' AND ${plan}."savedAt" < $1
   AND (${plan}."classId" IS NULL OR ${plan}.date < $2 OR ${plan}.version = 1 AND ${plan}."runId" = ANY($3)) IS TRUE`;

const OWN_ITEM = `"Publication" u WHERE u."planId" = p.id`;
const SAME_DEPARTURE = `"Publication" v WHERE v."classId" = u."classId" AND v.date = u.date`;

/** Each finds a reason to keep the plan `p`, which is no longer in force. */
const NEEDS = [
  // It came or went lately.
  `${OWN_ITEM} AND u.at >= $1`,
  `"Publication" u WHERE u."replacedId" = p.id AND u.at >= $1`,
  // A poller, however far behind, needs the last item for each name and date, and for each class and date.
  // The last item of a cancelled date also names the plan that comes back if it runs after all.
  `${OWN_ITEM} AND u."isLatest"`,
  `${OWN_ITEM} AND u."classId" IS NOT NULL AND NOT EXISTS (SELECT FROM ${SAME_DEPARTURE} AND v.id > u.id)`,
  // Results judge the forecast of a departure's first plan.
  `${OWN_ITEM} AND p."classId" IS NOT NULL AND u.event = 'published'
   AND NOT EXISTS (SELECT FROM ${SAME_DEPARTURE} AND v.id < u.id AND ${putsDatedPlan("v")})`,
  // Results go by what held as the day ended, and forecasts by what held as it began.
  ...["<=", "<"].map(
    (
      before,
    ) => `${OWN_ITEM} AND p."classId" IS NOT NULL AND u.event <> 'renamed' AND u."toldOn" ${before} u.date
    AND NOT EXISTS (SELECT FROM ${SAME_DEPARTURE} AND v.id > u.id AND v.event <> 'renamed' AND v."toldOn" ${before} v.date)`,
  ),
  // For figures that were loaded before their day, forecasts go by what held then.
  `${OWN_ITEM} AND p."classId" IS NOT NULL AND u.event <> 'renamed' AND EXISTS (
     SELECT FROM "Demand" d JOIN "Import" i ON i.id = d."importId"
     WHERE d."classId" = u."classId" AND d.date = u.date AND i."madeOn" < d.date AND u.at < i."createdAt"
       AND NOT EXISTS (SELECT FROM ${SAME_DEPARTURE} AND v.id > u.id AND v.event <> 'renamed' AND v.at < i."createdAt"))`,
  // A rollback brings back what the plan in force replaced, passing over the plans of runs that were rolled back.
  `"Publication" u JOIN "Plan" later ON later.id = u."planId" LEFT JOIN "Run" r ON r.id = later."runId"
   WHERE u."replacedId" = p.id AND p.date >= $2 AND (later.status = 'published' OR r."rolledBackAt" IS NOT NULL)`,
  // Its class may yet be restored.
  `"DeletedPlan" WHERE "planId" = p.id`,
  // A draft that stays is reviewed against it.
  `"Plan" d WHERE d."classId" = p."classId" AND d.date = p.date AND d."comparedWithId" = p.id AND d.status = 'draft' AND NOT (${oldDraft("d")})`,
];

/** A plan for any day may have held on any past date, so only dated ones go. */
const ENDED = `p.status IN ('superseded', 'withdrawn') AND p.date IS NOT NULL AND p."savedAt" < $1
  AND ${NEEDS.map((need) => `NOT EXISTS (SELECT FROM ${need})`).join(" AND ")}`;

export type Find = (via: Store, among?: readonly number[]) => Promise<number[]>;

/** Ways to find the ids of what may be pruned: all of it, or again among some just before they are deleted. */
export async function oldPlanFinders(
  store: Store,
  cutoff: Cutoff,
): Promise<Record<"plans" | "drafts" | "runs", Find>> {
  const idleRuns = await select<{ id: number }>(
    store,
    `SELECT id FROM "Run" r WHERE greatest("createdAt", "publishedAt", "rolledBackAt") < $1 AND NOT "publishWhenDone"
       AND NOT EXISTS (SELECT FROM "Job" WHERE "runId" = r.id AND status IN ('queued', 'running'))
       AND NOT EXISTS (SELECT FROM "Plan" WHERE "runId" = r.id AND status = 'draft' AND version > 1 AND (date >= $2 OR "savedAt" >= $1))`,
    cutoff,
  );
  const finder =
    (table: string, condition: string): Find =>
    async (via, among) => {
      const rows = await select<{ id: number }>(
        via,
        `SELECT id FROM "${table}" p WHERE ($4::int[] IS NULL OR id = ANY($4)) AND ${condition} ORDER BY id ${among ? "FOR UPDATE" : ""}`,
        [...cutoff, idleRuns.map(({ id }) => id), among],
      );
      return rows.map(({ id }) => id);
    };
  const isFree = await unreferenced(store, "Plan", "p", "Publication");
  return {
    plans: finder("Plan", `${ENDED} AND ${isFree}`),
    drafts: finder("Plan", `${oldDraft("p")} AND ${isFree}`),
    runs: finder(
      "Run",
      `id = ANY($3) AND ${await unreferenced(store, "Run", "p")} AND NOT EXISTS (SELECT FROM "Plan" own
         WHERE own."runId" = p.id AND CASE own.status WHEN 'draft' THEN NOT (${oldDraft("own")}) ELSE own.date >= $2 END)`,
    ),
  };
}
