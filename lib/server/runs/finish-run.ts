import { z } from "zod";
import { ConflictError, InputError } from "@/lib/errors";
import { id, removal } from "@/lib/schemas/common";
import { removalResult } from "@/lib/schemas/results/common";
import { publishedRunResult, type RunState } from "@/lib/schemas/results/runs";
import { counted } from "@/lib/text";
import { requireSecondPerson } from "../access/second-person";
import { select, type Transaction } from "../db/database";
import { changeForce, lockForPublishing, requireSafe, unsafePlans } from "../in-force/change-force";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";
import { effect } from "../operation/removal";
import { renewPlans } from "../plans/confirm-plans";
import { keptByRun } from "../stored-plans/find-plans";
import { publishableDrafts } from "./run-drafts";
import { loadRun, overtakenDrafts } from "./run-state";
import { notePublished } from "./schedule-outcome";

async function lockRun(tx: Transaction, runId: number): Promise<RunState> {
  await tx.sql.query(`SELECT FROM "Run" WHERE id = $1 FOR NO KEY UPDATE`, [runId]);
  const run = await loadRun(tx, runId);
  if ((run.status === "published" && run.waiting === 0) || run.status === "rolled-back")
    throw new ConflictError("This run has been published.");
  return run;
}

export const publishRun = command({
  summary: "Put all of a run's drafts in force together, if they all fit their trains as those are today",
  role: "approver",
  input: z.object({
    id,
    overtaken: z
      .int()
      .min(0)
      .default(0)
      .describe("As the review gave it: how many plans published since the run it may replace"),
    unreviewed: z
      .boolean()
      .optional()
      .describe("Leave as drafts the plans that move more seats than the run's `reviewAbove`"),
    keepNewer: z
      .boolean()
      .optional()
      .describe(
        "Where another plan has been published since the run was made, let that stand and delete the draft",
      ),
    skipUnsafe: z
      .boolean()
      .optional()
      .describe("Delete the drafts that no longer fit their trains, and publish the rest"),
  }),
  result: publishedRunResult,
  async run(input, tx) {
    await lockForPublishing(tx, { runId: input.id });
    const run = await lockRun(tx, input.id);
    if (run.status === "running") throw new ConflictError("This run has not finished.");
    await tx.sql.query(`SELECT FROM "Plan" WHERE "runId" = $1 AND status = 'draft' FOR NO KEY UPDATE`, [
      run.id,
    ]);
    const all = await publishableDrafts(tx, run.id);
    if (all.length === 0 && (await select(tx, `${keptByRun("$1")} LIMIT 1`, [run.id])).length === 0)
      throw new InputError(
        "This run has no draft to publish. Drafts for departures that are cancelled or have left are passed over.",
      );
    const overtaken = await overtakenDrafts(tx, run.id);
    if (!input.keepNewer && overtaken.length !== input.overtaken)
      throw new ConflictError(
        `Since this run was made, other plans have been published for ${counted(overtaken.length, "departure")} in it. Review it again.`,
      );
    const newer = new Set(input.keepNewer ? overtaken : []);
    const limit = (input.unreviewed ? run.request.reviewAbove : undefined) ?? Infinity;
    const current = all.filter((draft) => !newer.has(draft.id));
    const wanted = current.flatMap((draft) => ((draft.seatsMoved ?? 0) <= limit ? draft.id : []));
    if (!input.skipUnsafe) await requireSafe(tx, wanted);
    const unsafe = input.skipUnsafe ? await unsafePlans(tx, wanted) : [];
    const dropped = new Set([...newer, ...unsafe.map(({ plan }) => plan.id)]);
    const drafts = wanted.filter((draft) => !dropped.has(draft));
    await tx.sql.query(`DELETE FROM "Plan" WHERE id = ANY($1)`, [[...dropped]]);
    await requireSecondPerson(tx, drafts);
    await changeForce(tx, { publish: drafts });
    await renewPlans(tx, run.id);
    await tx.db.run.update({
      where: { id: run.id },
      data: { publishedAt: tx.clock.now, publishWhenDone: false, note: null },
    });
    await notePublished(tx, run.id, {
      published: drafts.length,
      newer: newer.size,
      waiting: current.length - wanted.length,
      unsafe,
      isAgain: run.status === "published",
    });
    await audit(tx, "published", `run ${run.id}: ${run.name}, with ${counted(drafts.length, "plan")}`);
    return { published: drafts.length, ...(input.keepNewer && { newer: newer.size }) };
  },
});

export async function discardRun(
  tx: Transaction,
  { id: runId, name }: Pick<RunState, "id" | "name">,
): Promise<void> {
  // A part that is being stored holds its job, so this waits for its drafts.
  await tx.db.job.deleteMany({ where: { runId } });
  await tx.db.plan.deleteMany({ where: { runId, status: "draft" } });
  await tx.db.run.delete({ where: { id: runId } });
  await audit(tx, "deleted", `run ${runId}: ${name}`);
}

/** A run that has been published stays on record. Only the drafts that it held back for review go. */
export async function discardWaiting(
  tx: Transaction,
  { id: runId, name }: Pick<RunState, "id" | "name">,
): Promise<void> {
  await tx.db.plan.deleteMany({ where: { runId, status: "draft" } });
  await audit(tx, "deleted", `the drafts that waited in run ${runId}: ${name}`);
}

export const deleteRun = command({
  summary: "Cancel a run or throw it away, with its drafts",
  input: removal,
  result: removalResult,
  async run(input, tx) {
    const run = await lockRun(tx, input.id);
    const drafts = await tx.db.plan.count({ where: { runId: run.id, status: "draft" } });
    if (!input.dryRun) await (run.status === "published" ? discardWaiting : discardRun)(tx, run);
    return {
      effects: [
        ...effect(drafts, "draft", "drafts", "will be deleted."),
        "The plans in force stay as they are.",
      ],
    };
  },
});
