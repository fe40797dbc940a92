import { ConflictError } from "@/lib/errors";
import { removal } from "@/lib/schemas/common";
import { removalResult } from "@/lib/schemas/results/common";
import { counted } from "@/lib/text";
import { lockPublishing, select, type Store } from "../db/database";
import { changeForce, faultOfWithdrawing, unsafePlans } from "../in-force/change-force";
import { safetyCheck } from "../in-force/safety";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";
import { effect } from "../operation/removal";
import { eachPlan } from "../stored-plans/stored-plan";
import { loadRun } from "./run-state";

/** For each of a run's plans in force, the plan that it replaced. One of a run that has itself been rolled back is passed over. */
function predecessors(
  store: Store,
  runId: number,
): Promise<{ id: number; earlierId: number | null; isPruned: boolean }[]> {
  const replacedBy = (plan: string): string =>
    `(SELECT "replacedId" FROM "Publication" WHERE "planId" = ${plan} AND event = 'published' AND NOT "isRepeat" ORDER BY id LIMIT 1)`;
  return select(
    store,
    `WITH RECURSIVE chain (id, "earlierId", depth) AS (
       SELECT id, ${replacedBy("p.id")}, 0 FROM "Plan" p WHERE "runId" = $1 AND status = 'published'
       UNION ALL
       SELECT chain.id, ${replacedBy("p.id")}, depth + 1
       FROM chain JOIN "Plan" p ON p.id = "earlierId" JOIN "Run" r ON r.id = p."runId" AND r."rolledBackAt" IS NOT NULL)
     SELECT DISTINCT ON (id) id, "earlierId", "earlierId" IS NOT NULL AND NOT EXISTS (SELECT FROM "Plan" WHERE id = "earlierId") AS "isPruned"
     FROM chain ORDER BY id, depth DESC`,
    [runId],
  );
}

export const rollBackRun = command({
  summary:
    "Take all of a published run's plans out of force together, and bring back those that they replaced",
  role: "approver",
  input: removal,
  result: removalResult,
  async run({ id, dryRun }, tx) {
    await lockPublishing(tx);
    const run = await loadRun(tx, id);
    if (run.status !== "published")
      throw new ConflictError(
        run.status === "rolled-back" ? "This run has been rolled back." : "This run has not been published.",
      );
    const own = await predecessors(tx, id);
    const inForce = own.filter(({ isPruned }) => !isPruned);
    if (own.length > 0 && inForce.length === 0)
      throw new ConflictError(
        "The plans that this run replaced have been pruned, so it cannot be rolled back.",
      );
    if (inForce.length === 0)
      throw new ConflictError("None of this run's own plans is in force, so there is nothing to roll back.");

    const earlier = inForce.flatMap(({ earlierId }) => earlierId ?? []);
    const unsafe = new Set((await unsafePlans(tx, earlier)).map(({ plan }) => plan.id));
    const bare = inForce
      .filter(({ earlierId }) => earlierId === null || unsafe.has(earlierId))
      .map((plan) => plan.id);
    const staying = new Set(await plansThatMustStay(tx, bare));
    const publish = earlier.filter((planId) => !unsafe.has(planId));
    const gone = await tx.db.plan.count({
      where: { runId: id, status: { in: ["superseded", "withdrawn"] } },
    });
    const effects = [
      ...effect(
        publish.length,
        "departure",
        "departures",
        "will get back the plan that was in force before.",
      ),
      ...effect(
        unsafe.size,
        "earlier plan",
        "earlier plans",
        "cannot come back, since the stops or seats have changed.",
      ),
      ...effect(
        bare.length - staying.size,
        "departure",
        "departures",
        "will go by the plan for any day, or else sell first come, first served.",
      ),
      ...effect(
        staying.size,
        "plan",
        "plans",
        "will stay in force, since the plan for any day would oversell that date.",
      ),
      ...effect(
        own.length - inForce.length,
        "plan",
        "plans",
        "will stay in force, since the plan before has been pruned.",
      ),
      ...effect(gone, "departure", "departures", "whose plan has changed since will not be touched."),
    ];
    if (dryRun) return { effects };
    await changeForce(tx, {
      publish,
      withdraw: inForce.map((plan) => plan.id).filter((planId) => !staying.has(planId)),
    });
    await tx.db.run.update({ where: { id }, data: { rolledBackAt: new Date() } });
    await audit(
      tx,
      "rolled back",
      `run ${id}: ${run.name}, with ${counted(inForce.length - staying.size, "plan")}`,
    );
    return { effects };
  },
});

async function plansThatMustStay(store: Store, ids: readonly number[]): Promise<number[]> {
  const fallingBack = await select<{ id: number }>(
    store,
    `SELECT p.id FROM "Plan" p JOIN "Plan" usual ON usual."classId" = p."classId" AND usual.status = 'published' AND usual.date IS NULL WHERE p.id = ANY($1)`,
    [ids],
  );
  const check = safetyCheck(store);
  const staying = [];
  for await (const plan of eachPlan(
    store,
    fallingBack.map(({ id }) => id),
  ))
    if (await faultOfWithdrawing(store, plan, check)) staying.push(plan.id);
  return staying;
}
