import { InputError } from "@/lib/errors";
import { runsOn } from "@/lib/rail/network/calendar";
import { repeatingPlanner } from "@/lib/rail/plan/repeat-plans";
import type { Policy, Terms } from "@/lib/rail/policy/policy";
import { policySettings, termsOf } from "@/lib/schemas/plan-settings";
import type { RunFault } from "@/lib/schemas/results/runs";
import { runSchema, type RunRequest } from "@/lib/schemas/runs";
import { datesFrom, daysBetween } from "@/lib/service-date";
import { select, transaction, type Store } from "../db/database";
import { departureLoader } from "../departures/load-departure";
import { loadTrains, type StoredClass, type StoredTrain } from "../network/trains";
import { newPlan, type NewPlan } from "../plans/new-plan";
import { insertPlans } from "../plans/store-plans";
import { loadPolicies } from "../policies/load-policies";
import type { JobRun } from "../queue/run-job";
import { runPartSchema, type PartResult } from "./run-part";

/** The plans and the job's end are stored together, so each plan is made exactly once however often a worker dies. */
export async function planPart(input: unknown, job: JobRun): Promise<PartResult> {
  const part = runPartSchema.parse(input);
  const plans: NewPlan[] = [];
  const faults: RunFault[] = [];
  await transaction(
    async (tx) => {
      const request = runSchema.parse(
        (await tx.db.run.findUniqueOrThrow({ where: { id: part.runId } })).request,
      );
      const trains = await loadTrains(
        tx,
        part.trains.map(({ id }) => id),
      );
      const saved = await loadPolicies(
        tx,
        request.useSaved ? trains.flatMap(({ classes }) => classes.map(({ id }) => id)) : [],
      );
      for (const { id, from, to } of part.trains) {
        const train = trains.find((candidate) => candidate.id === id);
        const dates = datesFrom(from, daysBetween(from, to) + 1).filter(
          (date) => train && runsOn(train.calendar, date),
        );
        for (const trainClass of train?.classes ?? []) {
          job.progress((0.8 * plans.length) / part.size, train!.name);
          const policy =
            saved.get(trainClass.id) ??
            (request.rule && { rule: request.rule, ...termsOf(request.settings) });
          const planned = await planClass(tx, train!, trainClass, dates, policy, request.demand);
          plans.push(...planned.plans);
          faults.push(...planned.faults);
        }
      }
    },
    { snapshot: true },
  );
  await transaction(async (tx) => {
    // This waits for, or else holds off, a cancel of the run.
    await job.finish(tx, { faults });
    const classes = await select<{ id: number }>(
      tx,
      `SELECT id FROM "TrainClass" WHERE id = ANY($1) FOR KEY SHARE`,
      [[...new Set(plans.map(({ trainClass }) => trainClass.id))]],
    );
    await insertPlans(
      tx,
      plans.filter(({ trainClass }) => classes.some(({ id }) => id === trainClass.id)),
      part.runId,
    );
  });
  return { faults };
}

async function planClass(
  store: Store,
  train: StoredTrain,
  trainClass: StoredClass,
  dates: string[],
  policy: (Policy & Terms) | undefined,
  demand: RunRequest["demand"],
): Promise<{ plans: NewPlan[]; faults: RunFault[] }> {
  const departureOn = await departureLoader(store, train, trainClass, { demand });
  const plans: NewPlan[] = [];
  const faults: RunFault[] = [];
  const plan = policy && repeatingPlanner(policy);
  const stored = policy && policySettings(policy);
  for (const date of dates) {
    try {
      if (!plan) throw new InputError("It has no saved policy, and the run names no other.");
      const loaded = departureOn(date);
      plans.push(newPlan(loaded, stored!, await plan(loaded.inputs)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const like = faults.find(
        ({ message }) => message.replace(/\d/g, "") === error.message.replace(/\d/g, ""),
      );
      if (like) like.days += 1;
      else
        faults.push({
          trainId: train.id,
          trainName: train.name,
          className: trainClass.name,
          date,
          days: 1,
          message: error.message,
        });
    }
  }
  return { plans, faults };
}
