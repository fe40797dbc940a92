import type { z } from "zod";
import { warningFor } from "@/lib/demand/sales/against-first-come";
import { ConflictError, NotFoundError } from "@/lib/errors";
import { planningOf } from "@/lib/rail/allocate/planning";
import { planControls } from "@/lib/rail/plan/plan-departure";
import { NO_DATE_LIMITS } from "@/lib/rail/policy/date-limits";
import { IN_HINDSIGHT } from "@/lib/rail/policy/in-hindsight";
import { id, removal } from "@/lib/schemas/common";
import { termsOf } from "@/lib/schemas/plan-settings";
import type { PlanStatus } from "@/lib/schemas/plan-statuses";
import { planSchema, version } from "@/lib/schemas/plans";
import { removalResult } from "@/lib/schemas/results/common";
import { savedPlanResult } from "@/lib/schemas/results/plans";
import { select, type Snapshot, type Transaction } from "../db/database";
import { limitsToKeep, loadScenarioTerms } from "../departures/departure-terms";
import { requireLimitsFit, requireLimitsFitSomeTrain } from "../network/fitting-limits";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";
import { loadTripCurves } from "../policies/booking-curves";
import { loadPolicies } from "../policies/load-policies";
import { loadPlan } from "../stored-plans/stored-plan";
import { besideForce } from "./beside-force";
import { seatingOf } from "./get-seat-chart";
import { newPlan, type NewPlan } from "./new-plan";
import { insertPlans, rewritePlan } from "./store-plans";

async function makePlan(tx: Transaction, input: z.output<typeof planSchema>): Promise<NewPlan> {
  const departure = await loadScenarioTerms(tx, input);
  const { train, trainClass, inputs, terms, settings } = departure;
  const given = termsOf(input.settings);
  await requireLimitsFitSomeTrain(tx, given, [train]);
  await requireLimitsFit(tx, train, departure.dateLimits, `the limits kept for ${input.date}`);
  const saved = (await loadPolicies(tx, [trainClass.id])).get(trainClass.id);
  const toKeep = input.date ? limitsToKeep(train.stops, given, saved, departure.dateLimits) : NO_DATE_LIMITS;
  return newPlan(
    departure,
    { rule: input.rule, settings },
    await planControls(inputs, input.rule, terms),
    toKeep,
    input.name,
  );
}

async function warningsOf(
  store: Snapshot,
  planId: number,
  { trainClass, inputs, provenance: { date }, settings, controls }: NewPlan,
): Promise<string[]> {
  const curves = await loadTripCurves(store, trainClass.id, inputs.stops);
  const seating = trainClass.coaches && (await seatingOf(store, await loadPlan(store, planId)));
  return [
    warningFor(planningOf(inputs, termsOf(settings)), controls, curves) ?? [],
    seating?.unseated ?? [],
    date && date < store.clock.today ? `This train has left. ${IN_HINDSIGHT}` : [],
  ].flat();
}

export async function auditPlan(tx: Transaction, action: string, planId: number): Promise<void> {
  const { name, trainName, className, date } = await loadPlan(tx, planId);
  await audit(tx, action, `plan ${planId}: ${[name, trainName, className, date].filter(Boolean).join(", ")}`);
}

/** Holds a plan against other edits until the transaction ends. */
export async function lockPlan(tx: Transaction, planId: number, seenVersion?: number): Promise<PlanStatus> {
  const [plan] = await select<{ status: PlanStatus; version: number }>(
    tx,
    `SELECT status, version FROM "Plan" WHERE id = $1 FOR UPDATE`,
    [planId],
  );
  if (!plan) throw new NotFoundError("plan");
  if (seenVersion !== undefined && seenVersion !== plan.version)
    throw new ConflictError(
      "Someone else has changed this draft since you opened it. Look at their version first.",
    );
  return plan.status;
}

async function lockDraft(tx: Transaction, planId: number, seenVersion?: number): Promise<void> {
  if ((await lockPlan(tx, planId, seenVersion)) !== "draft")
    throw new ConflictError("This plan has been published, so it stays as it is. Make a new plan instead.");
}

export const createPlan = command({
  summary: "Plan one train and class by a rule, and save the result as a draft with all its inputs",
  input: planSchema,
  heavy: "computation",
  result: savedPlanResult,
  async run(input, tx) {
    const plans = [await makePlan(tx, input)];
    const [planId] = await insertPlans(tx, plans, await besideForce(tx, plans));
    await auditPlan(tx, "saved", planId!);
    return { id: planId!, version: 1, warnings: await warningsOf(tx, planId!, plans[0]!) };
  },
});

export const updatePlan = command({
  summary: "Plan a draft again",
  input: planSchema.extend({ id, version }),
  heavy: "computation",
  result: savedPlanResult,
  async run(input, tx) {
    await lockDraft(tx, input.id, input.version);
    const plan = await makePlan(tx, input);
    await rewritePlan(tx, input.id, plan);
    await auditPlan(tx, "edited", input.id);
    return { id: input.id, version: input.version + 1, warnings: await warningsOf(tx, input.id, plan) };
  },
});

export const deletePlan = command({
  summary: "Delete a draft",
  input: removal.extend({ version: version.optional() }),
  result: removalResult,
  async run(input, tx) {
    await lockDraft(tx, input.id, input.version);
    if (!input.dryRun)
      await auditPlan(tx, "deleted", input.id).then(() => tx.db.plan.delete({ where: { id: input.id } }));
    return { effects: [] };
  },
});
