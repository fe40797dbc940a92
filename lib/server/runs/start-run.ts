import { InputError, NotFoundError } from "@/lib/errors";
import { runsOn } from "@/lib/rail/network/calendar";
import { termsOf } from "@/lib/schemas/plan-settings";
import { idResult } from "@/lib/schemas/results/common";
import { MAX_RUN_PLANS, runSchema, type RunRequest } from "@/lib/schemas/runs";
import { datesFrom, daysBetween } from "@/lib/service-date";
import { counted } from "@/lib/text";
import { toJson, type Transaction } from "../db/database";
import { findTrains } from "../network/find-trains";
import { requireLimitsFitSomeTrain } from "../network/fitting-limits";
import { loadTrains, type StoredTrain } from "../network/trains";
import { currentActor } from "../operation/actor";
import { audit } from "../operation/audit";
import { command } from "../operation/operation";
import { enqueueAll } from "../queue/queue";
import type { RunPart } from "./run-part";

/** A part is one job and one transaction. This many quotas keep a worker's memory small and all workers busy. */
const QUOTAS_A_PART = 125_000;
const PLANS_A_PART = 2000;
/** Each piece of a train fits its forecast again, so a long train may have a larger part to itself. */
const QUOTAS_A_PIECE = 1_000_000;

function partsOf(trains: readonly StoredTrain[], dates: readonly string[]): Omit<RunPart, "runId">[] {
  const parts: Omit<RunPart, "runId">[] = [];
  let room = 0;
  for (const { id, stops, classes, calendar } of trains) {
    const costADay =
      classes.length * Math.max((stops.length * (stops.length - 1)) / 2, QUOTAS_A_PART / PLANS_A_PART);
    const running = dates.filter((date) => runsOn(calendar, date));
    const daysAPart = Math.max(1, Math.floor(QUOTAS_A_PIECE / costADay));
    for (let start = 0; start < running.length; start += daysAPart) {
      const piece = running.slice(start, start + daysAPart);
      if (piece.length * costADay > room) {
        parts.push({ trains: [], size: 0 });
        room = QUOTAS_A_PART;
      }
      room -= piece.length * costADay;
      parts.at(-1)!.trains.push({ id, from: piece[0]!, to: piece.at(-1)! });
      parts.at(-1)!.size += piece.length * classes.length;
    }
  }
  return parts;
}

export async function beginRun(
  tx: Transaction,
  request: RunRequest,
  schedule?: { scheduleId: number; publishWhenDone: boolean },
): Promise<{ id: number }> {
  const { trainIds, search, from, to } = request;
  const trains = await loadTrains(tx, trainIds ?? (await findTrains(tx, search)).map(({ id }) => id));
  // A schedule goes on with the trains that are left.
  if (trainIds && !schedule && trains.length < new Set(trainIds).size) throw new NotFoundError("train");
  const parts = partsOf(trains, datesFrom(from, daysBetween(from, to) + 1));
  const size = parts.reduce((total, part) => total + part.size, 0);
  if (size === 0)
    throw new InputError(
      trains.length === 0 ? "No train matches." : `None of these trains runs from ${from} to ${to}.`,
    );
  if (size > MAX_RUN_PLANS)
    throw new InputError(
      `That is ${counted(size, "plan")}, and a run makes at most ${counted(MAX_RUN_PLANS, "plan")}. Choose fewer trains or days.`,
    );

  await requireLimitsFitSomeTrain(tx, termsOf(request.settings), trains);
  const name = request.name || (trains.length === 1 ? trains[0]!.name : counted(trains.length, "train"));
  const { id } = await tx.db.run.create({
    data: {
      name,
      request: toJson(request),
      actor: toJson(currentActor()),
      createdAt: tx.clock.now,
      ...schedule,
    },
  });
  await enqueueAll(
    tx,
    "plan",
    parts.map((part): RunPart => ({ ...part, runId: id })),
    id,
  );
  await audit(tx, "started", `run ${id}: ${name}, ${from} to ${to}`);
  return { id };
}

export const startRun = command({
  summary: "Start planning many trains for many dates. The plans are drafts until the run is published",
  heavy: "computation",
  input: runSchema,
  result: idResult,
  run: (request, tx) => beginRun(tx, request),
});
