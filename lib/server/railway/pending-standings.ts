import { z } from "zod";
import { groupBy } from "@/lib/collections";
import { runsOn } from "@/lib/rail/network/calendar";
import { daysInReach } from "@/lib/rail/railway/neighbours";
import { id } from "@/lib/schemas/common";
import { networkSchema } from "@/lib/schemas/railway";
import { startedJobResult } from "@/lib/schemas/results/jobs";
import { addDays, datesFrom } from "@/lib/service-date";
import { select, transaction, type Snapshot } from "../db/database";
import { startDay } from "../in-force/start-day";
import { isTouched, TOUCH_COLUMNS, type Touch } from "../network/touched";
import { command } from "../operation/operation";
import { enqueue } from "../queue/queue";
import type { JobRun } from "../queue/run-job";
import { refreshTrain } from "../standings/refresh-standings";
import { isOfItsTime } from "../standings/standing-row";
import { findPlannedDays } from "../stored-plans/planned-days";
import { loadRailway, periodOf, type Period, type RailwayTrain } from "./load-railway";

export const MOST_RESULT_DAYS = 366;

/** A period with the days around it whose trains can be neighbours. */
export function datesAround(
  trains: readonly RailwayTrain[],
  { from, dates }: Period,
  within: number,
): string[] {
  const reach = daysInReach(trains, within);
  return datesFrom(addDays(from, -reach), dates.length + 2 * reach);
}

export interface Coverage {
  /** By train, the dates whose standings are missing or out of date. */
  pending: Map<number, string[]>;
  /** By date, the departures that run, or ran. */
  running: Map<string, number>;
}

/** A past date needs a standing only if it has figures, and a cancelled one only if it has bookings. With `wanted`, only those classes' dates count. */
export async function coverageOf(
  store: Snapshot,
  trains: readonly RailwayTrain[],
  dates: readonly string[],
  wanted?: (classId: number, date: string) => boolean,
): Promise<Coverage> {
  const { today } = store.clock;
  const rows = await select<{ id: number; stored: number[]; sold: number[] }>(
    store,
    `SELECT c.id, ARRAY(SELECT date - $1::date FROM "Standing" WHERE "classId" = c.id AND date BETWEEN $1 AND $2 AND ${isOfItsTime("$3")}) AS stored,
       ARRAY(SELECT date - $1::date FROM "Demand" WHERE "classId" = c.id AND date BETWEEN $1 AND $2 AND date < $3
         UNION ALL SELECT date - $1::date FROM "BookingAccount" WHERE "classId" = c.id AND date BETWEEN $1 AND $2 AND date >= $3) AS sold FROM "TrainClass" c`,
    [dates[0], dates.at(-1), today],
  );
  const byClass = new Map(rows.map((row) => [row.id, row]));
  const touches = groupBy(
    await select<Touch>(store, `SELECT DISTINCT ${TOUCH_COLUMNS} FROM "Touched"`),
    ({ trainId }) => trainId,
  );
  const coverage: Coverage = { pending: new Map(), running: new Map(dates.map((date) => [date, 0])) };
  for (const { id: trainId, calendar, classes } of trains) {
    const due = dates.filter((date, day) => {
      const runs = runsOn(calendar, date);
      const own = classes
        .filter((item) => wanted?.(item.id, date) ?? true)
        .map((item) => byClass.get(item.id)!);
      const ran = own.filter(({ sold }) => sold.includes(day));
      coverage.running.set(
        date,
        coverage.running.get(date)! + (runs ? own.length : date < today ? ran.length : 0),
      );
      const isStale = isTouched(touches.get(trainId) ?? [], date);
      return (
        (date >= today && runs ? own : ran).some(({ stored }) => !stored.includes(day)) ||
        (isStale && own.some(({ stored }) => stored.includes(day)))
      );
    });
    if (due.length > 0) coverage.pending.set(trainId, due);
  }
  return coverage;
}

/** The standings that Results lacks for these planned departures. */
export async function pendingOfPlanned(
  store: Snapshot,
  { dates }: Period,
  planned: readonly { classId: number | null; date: string | null }[],
): Promise<Coverage["pending"]> {
  const keys = new Set(planned.map(({ classId, date }) => `${classId} ${date}`));
  if (keys.size === 0) return new Map();
  const trains = await loadRailway(store);
  return (await coverageOf(store, trains, dates, (classId, date) => keys.has(`${classId} ${date}`))).pending;
}

const refreshSchema = networkSchema.extend({
  plannedOnly: z
    .boolean()
    .default(false)
    .describe("Only the departures that left with a plan, which Results needs"),
  trainId: id.optional().describe("With `plannedOnly`, only this train's"),
});

const mostDaysOf = ({ plannedOnly }: { plannedOnly: boolean }): number | undefined =>
  plannedOnly ? MOST_RESULT_DAYS : undefined;

export const refreshNetwork = command({
  summary: "Start a job that works out the figures that are `pending` in Network or Results",
  role: "viewer",
  unaudited: true,
  input: refreshSchema,
  result: startedJobResult,
  run(input, tx) {
    const { from, to } = periodOf(input, tx.clock.today, mostDaysOf(input));
    return enqueue(tx, "network", { ...input, from, to });
  },
});

/** Each train is stored as it is done, so a cancelled job loses nothing. */
export async function refreshNetworkPart(stored: unknown, job: JobRun): Promise<object> {
  const input = refreshSchema.parse(stored);
  await startDay();
  const pending = await transaction(
    async (tx) => {
      const period = periodOf(input, tx.clock.today, mostDaysOf(input));
      if (input.plannedOnly)
        return pendingOfPlanned(tx, period, await findPlannedDays(tx, { ...period, trainId: input.trainId }));
      const trains = await loadRailway(tx);
      return (await coverageOf(tx, trains, datesAround(trains, period, input.within))).pending;
    },
    { snapshot: true },
  );
  for (const [done, [trainId, dates]] of [...pending].entries()) {
    job.progress(done / pending.size);
    await refreshTrain(trainId, dates, true);
  }
  return { trains: pending.size };
}
