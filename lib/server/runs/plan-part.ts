import { indexesWhere, unique } from "@/lib/collections";
import { runsOn } from "@/lib/rail/network/calendar";
import type { RunFault } from "@/lib/schemas/results/runs";
import { runSchema, SMALL_CHANGE } from "@/lib/schemas/runs";
import { datesFrom, daysBetween } from "@/lib/service-date";
import { select, transaction } from "../db/database";
import { remembering } from "../db/remember";
import { loadTrains } from "../network/trains";
import { besideForce } from "../plans/beside-force";
import { confirmationOf, confirmPlans, type Confirmation } from "../plans/confirm-plans";
import type { NewPlan } from "../plans/new-plan";
import { insertPlans } from "../plans/store-plans";
import { loadPolicies } from "../policies/load-policies";
import type { JobRun } from "../queue/run-job";
import { storeFaults, type PlanFault } from "../departures/plan-faults";
import type { StoredPlan } from "../stored-plans/stored-plan";
import { faultsByKind, planClass } from "./plan-class";
import { runPartSchema, type PartResult } from "./run-part";

/** The plans and the job's end are stored together, so each plan is made exactly once however often a worker dies. */
export async function planPart(input: unknown, job: JobRun): Promise<PartResult> {
  const part = runPartSchema.parse(input);
  const plans: NewPlan[] = [];
  const standing: Confirmation[] = [];
  const faults: RunFault[] = [];
  const unplanned: PlanFault[] = [];
  const inForce: StoredPlan[] = [];

  const { ignoreUpTo = SMALL_CHANGE } = await transaction(
    async (snapshot) => {
      const tx = remembering(snapshot);
      const run = await tx.db.run.findUniqueOrThrow({ where: { id: part.runId } });
      const request = runSchema.parse(run.request);
      const isForOneDate = request.from === request.to && run.scheduleId === null;
      const trains = await loadTrains(
        tx,
        part.trains.map(({ id }) => id),
      );
      const saved = await loadPolicies(
        tx,
        trains.flatMap(({ classes }) => classes.map(({ id }) => id)),
      );
      for (const { id, from, to } of part.trains) {
        const train = trains.find((candidate) => candidate.id === id);
        const dates = datesFrom(from, daysBetween(from, to) + 1).filter(
          (date) => train && runsOn(train.calendar, date),
        );
        for (const trainClass of train?.classes ?? []) {
          job.progress((0.8 * plans.length) / part.size, train!.name);
          const order = {
            train: train!,
            trainClass,
            dates,
            saved: saved.get(trainClass.id),
            request,
            isForOneDate,
          };
          const planned = await planClass(tx, order);
          plans.push(...planned.plans);
          standing.push(...planned.standing);
          faults.push(...faultsByKind(order, planned.faults));
          unplanned.push(...planned.faults);
          inForce.push(...planned.inForce);
        }
      }
      return request;
    },
    { snapshot: true },
  );
  return transaction(async (tx) => {
    const besides = await besideForce(tx, plans, ignoreUpTo, inForce);
    const isKept = (place: number): boolean => besides[place]!.isUnchanged;
    const kept = [
      ...standing,
      ...plans.flatMap((plan, place) =>
        isKept(place) ? confirmationOf(besides[place]!.inForce!, plan) : [],
      ),
    ];
    const result = { faults, unchanged: kept.map(({ planId }) => planId) };
    // This waits for, or else holds off, a cancel of the run.
    await job.finish(tx, result);
    const living = await select<{ id: number }>(
      tx,
      `SELECT id FROM "TrainClass" WHERE id = ANY($1) FOR KEY SHARE`,
      [unique(plans.map(({ trainClass }) => trainClass.id))],
    );
    const classIds = new Set(living.map(({ id }) => id));
    const fresh = indexesWhere(
      plans,
      ({ trainClass }, place) => !isKept(place) && classIds.has(trainClass.id),
    );
    await insertPlans(
      tx,
      fresh.map((place) => plans[place]!),
      fresh.map((place) => besides[place]!),
      part.runId,
    );
    await confirmPlans(tx, kept);
    await storeFaults(tx, part.runId, unplanned);
    return result;
  });
}
