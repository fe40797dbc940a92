import { InputError } from "@/lib/errors";

import type { Policy } from "@/lib/rail/policy";
import { repeatingPlanner } from "@/lib/rail/repeat-plans";
import { datesFrom, daysBetween, runsOn } from "@/lib/rail/service-date";
import type { RunRequest } from "@/lib/schemas/runs";
import { departureSource } from "../compare/load-departure";
import { select, transaction, type Store } from "../database";
import type { JobRun } from "../jobs/run-job";
import { loadTrains, type StoredClass, type StoredTrain } from "../network/trains";
import { insertPlans, newPlan, type NewPlan } from "../plans/store-plans";
import { loadPolicies } from "../policies/load-policies";

export interface RunPart {
  runId: number;
  trains: { id: number; from: string; to: string }[];
  /** The plans that it should make. */
  size: number;
}

export interface RunFault {
  trainId: number;
  trainName: string;
  className: string;
  /** The first date that failed, and how many did for this reason. */
  date: string;
  days: number;
  message: string;
}

export interface PartResult {
  faults: RunFault[];
}

/** The plans and the job's end are stored together, so each plan is made exactly once however often a worker dies. */
export async function planPart(part: RunPart, job: JobRun): Promise<PartResult> {
  const plans: NewPlan[] = [];
  const faults: RunFault[] = [];
  await transaction(
    async (tx) => {
      const request = (await tx.db.run.findUniqueOrThrow({ where: { id: part.runId } }))
        .request as RunRequest;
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
            saved.get(trainClass.id) ?? (request.rule && { rule: request.rule, settings: request.settings });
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
  policy: Policy | undefined,
  demand: RunRequest["demand"],
): Promise<{ plans: NewPlan[]; faults: RunFault[] }> {
  const departureOn = await departureSource(store, train, trainClass, { demand });
  const plans: NewPlan[] = [];
  const faults: RunFault[] = [];
  const plan = policy && repeatingPlanner(policy);
  for (const date of dates) {
    try {
      if (!plan) throw new InputError("It has no saved policy, and the run names no other.");
      const loaded = departureOn(date);
      plans.push(newPlan(loaded, policy, await plan(loaded.departure)));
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
