import type { z } from "zod";
import { RULES } from "@/lib/claims/rules/registry";
import { ConflictError, NotFoundError } from "@/lib/errors";
import { planDeparture } from "@/lib/rail/plan-departure";
import { toUtcDate } from "@/lib/rail/service-date";
import { id, removal } from "@/lib/schemas/common";
import { planSchema, version, type PlanStatus } from "@/lib/schemas/plans";
import { loadScenario } from "../compare/load-departure";
import { select, toJson, type Transaction } from "../database";
import type { Prisma } from "../generated/client";
import { hashOf } from "../hash";
import { command } from "../operation";
import type { Removal } from "../removal";
import type { Basis } from "./stored-plan";

const SAVED = { id: true, version: true };

async function makePlan(
  tx: Transaction,
  input: z.output<typeof planSchema>,
): Promise<Prisma.PlanCreateManyInput> {
  const { rule, settings } = input;
  const { train, trainClass, departure, source } = await loadScenario(tx, input);
  const { tickets, outcome } = await planDeparture(departure, rule, settings);
  const basis: Basis = { stops: departure.stops, tickets, fares: departure.fares, settings };
  const basisHash = hashOf(basis);
  await tx.db.planBasis.createMany({
    data: { hash: basisHash, content: toJson(basis) },
    skipDuplicates: true,
  });
  const { passengers, turnedAway, revenue } = outcome.scorecard;
  return {
    name: input.name || (rule === "eating" && settings.ownRule?.name) || RULES[rule].name,
    classId: trainClass.id,
    trainName: train.name,
    className: trainClass.name,
    date: input.date ? toUtcDate(input.date) : null,
    rule,
    basisHash,
    source: toJson(source),
    seats: departure.seats,
    demand: departure.demand,
    quotas: outcome.quotas,
    pool: outcome.pool,
    passengers,
    turnedAway,
    revenue,
    savedAt: new Date(),
  };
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
  run: async (input, tx) => tx.db.plan.create({ data: await makePlan(tx, input), select: SAVED }),
});

export const updatePlan = command({
  summary: "Plan a draft again",
  input: planSchema.extend({ id, version }),
  async run(input, tx) {
    await lockDraft(tx, input.id, input.version);
    return tx.db.plan.update({
      where: { id: input.id },
      data: { ...(await makePlan(tx, input)), version: { increment: 1 } },
      select: SAVED,
    });
  },
});

export const deletePlan = command({
  summary: "Delete a draft",
  input: removal.extend({ version: version.optional() }),
  async run(input, tx): Promise<Removal> {
    await lockDraft(tx, input.id, input.version);
    if (!input.dryRun) await tx.db.plan.delete({ where: { id: input.id } });
    return { effects: [] };
  },
});
