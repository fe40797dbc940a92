import { ConflictError } from "@/lib/errors";
import { removal } from "@/lib/schemas/common";
import { removalResult } from "@/lib/schemas/results/common";
import { counted } from "@/lib/text";
import { select, type Snapshot } from "../db/database";
import { changeForce, lockForPublishing, unsafePlans } from "../in-force/change-force";
import { outrunAmong } from "../in-force/returning-plans";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";
import { effect } from "../operation/removal";
import { hasLeft } from "../stored-plans/find-plans";
import { loadRun } from "./run-state";

interface Undoing {
  id: number;
  /** The plan that it replaced, if there was one. */
  earlierId: number | null;
  isPruned: boolean;
  hasLeft: boolean;
}

/**
 * For each of a run's plans in force, the plan that it replaced when it last came into force. That one is passed over if its own run was
 * rolled back since, or is this one. Coming back after a cancellation, or being cut to fit, replaces nothing.
 */
function predecessors(store: Snapshot, runId: number): Promise<Undoing[]> {
  const lastComing = (plan: string, before: string): string =>
    `LATERAL (SELECT u.id, "replacedId", at FROM "Publication" u
      WHERE "planId" = ${plan} AND u.id < ${before} AND event = 'published' AND NOT "isRepeat" AND "replacedId" IS DISTINCT FROM "planId"
        AND (SELECT event = 'cancelled' AND "replacedId" = u."planId" FROM "Publication" v
          WHERE v."classId" = u."classId" AND v.date = u.date AND v.id < u.id ORDER BY v.id DESC LIMIT 1) IS NOT TRUE
      ORDER BY u.id DESC LIMIT 1) coming`;
  return select(
    store,
    `WITH RECURSIVE chain (id, "hasLeft", "earlierId", item) AS (
       SELECT p.id, ${hasLeft("$2")}, coming."replacedId", coming.id FROM "Plan" p LEFT JOIN ${lastComing("p.id", "2147483647")} ON true
       WHERE "runId" = $1 AND status = 'published'
       UNION ALL
       SELECT chain.id, "hasLeft", coming."replacedId", coming.id
       FROM chain JOIN "Plan" p ON p.id = "earlierId" JOIN "Run" r ON r.id = p."runId", ${lastComing("p.id", "chain.item")}
       WHERE r.id = $1 OR r."rolledBackAt" >= coming.at)
     SELECT DISTINCT ON (id) id, "hasLeft", "earlierId", "earlierId" IS NOT NULL AND NOT EXISTS (SELECT FROM "Plan" WHERE id = "earlierId") AS "isPruned"
     FROM chain ORDER BY id, item`,
    [runId, store.clock.today],
  );
}

export const rollBackRun = command({
  summary:
    "Take a published run's plans out of force together, and bring back those that they replaced. Departures that have left keep theirs",
  role: "approver",
  input: removal,
  result: removalResult,
  async run({ id, dryRun }, tx) {
    await lockForPublishing(tx, { runId: id });
    const run = await loadRun(tx, id);
    if (run.status !== "published")
      throw new ConflictError(
        run.status === "rolled-back" ? "This run has been rolled back." : "This run has not been published.",
      );
    const own = await predecessors(tx, id);
    const coming = own.filter((plan) => !plan.hasLeft);
    const ending = coming.filter(({ isPruned }) => !isPruned);
    if (ending.length === 0)
      throw new ConflictError(
        coming.length > 0
          ? "The plans that this run replaced have been pruned, so it cannot be rolled back."
          : own.length > 0
            ? "The departures of this run have left, so there is nothing to roll back."
            : "None of this run's own plans is in force, so there is nothing to roll back.",
      );

    const publish = ending.flatMap(({ earlierId }) => earlierId ?? []);
    const unfit = await unsafePlans(tx, publish);
    const outrun = await outrunAmong(tx, publish);
    const gone = await tx.db.plan.count({
      where: { runId: id, status: { in: ["superseded", "withdrawn"] } },
    });
    const departures = (count: number, what: string): string[] =>
      effect(count, "departure", "departures", what);
    const effects = [
      ...departures(publish.length - outrun.size, "will get back the plan that was in force before."),
      ...departures(
        outrun.size,
        "will get back only the limits of the plan before, since the sale has moved on. Other seats will sell first come until the next plan.",
      ),
      ...effect(
        unfit.length,
        "earlier plan",
        "earlier plans",
        "will be cut to fit, since the stops or seats have changed.",
      ),
      ...departures(
        ending.length - publish.length,
        "will go by the plan for any day, or else sell first come, first served. The limits of each date still hold.",
      ),
      ...effect(
        coming.length - ending.length,
        "plan",
        "plans",
        "will stay in force, since the plan before has been pruned.",
      ),
      ...effect(
        own.length - coming.length,
        "departure has",
        "departures have",
        "left, and will not be touched.",
      ),
      ...departures(gone, "whose plan has changed since will not be touched."),
    ];
    if (dryRun) return { effects };
    await changeForce(tx, { publish, withdraw: ending.map((plan) => plan.id) });
    await tx.db.run.update({ where: { id }, data: { rolledBackAt: new Date() } });
    await audit(tx, "rolled back", `run ${id}: ${run.name}, with ${counted(ending.length, "plan")}`);
    return { effects };
  },
});
