import { setImmediate } from "node:timers/promises";
import { unique } from "@/lib/collections";
import { cancelledCarried, likelyCarried } from "@/lib/demand/standing/carriage";
import { standingOf } from "@/lib/demand/standing/standing";
import { runsOn } from "@/lib/rail/network/calendar";
import { LOCKS } from "@/lib/runtime/locks";
import { log } from "@/lib/runtime/log";
import { datesFrom, daysBetween } from "@/lib/service-date";
import { isDatabaseAway, select, store, transaction, underLock, type Snapshot } from "../db/database";
import { remembering } from "../db/remember";
import { dropOldForecasts } from "../departures/kept-forecasts";
import { isTouched, TOUCH_COLUMNS, touchesOfClass, type Touch } from "../network/touched";
import { loadTrains } from "../network/trains";
import { loadPast } from "./load-past";
import { loadSituations } from "./load-situations";
import {
  lockStandings,
  rowOf,
  storeStandings,
  isOfItsTime,
  type RailwayFigures,
  type StandingRow,
} from "./standing-row";

/** Every departure of this many days has a standing, and so has any later one with bookings, limits, a cut, a fault or a draft made by hand. */
export const KEPT_DAYS = 28;
/** The sales of this many days are simulated. */
const SIMULATED_DAYS = 14;

function logFailure(trainId: number, error: unknown): void {
  log.error({ trainId, error }, "standings could not be worked out");
}

/** Works out the standings that are due, train by train, for as long as `goesOn` allows. Gives the number of departures done. */
export async function refreshStandings(
  goesOn: () => boolean | Promise<boolean> = () => true,
  { waits = false, onFailure = logFailure } = {},
): Promise<number> {
  let done = 0;
  const passed: number[] = [];
  while (await goesOn()) {
    // A real change comes before the start of a day, which falls on the whole fleet at once.
    const [next] = await select<{ trainId: number }>(
      store(),
      `SELECT "trainId" FROM "Touched" WHERE "trainId" <> ALL($1) ORDER BY "isRoutine", id LIMIT 1`,
      [passed],
    );
    if (!next) break;
    const count = await refreshTrain(next.trainId, [], waits).catch((error: unknown) => {
      if (isDatabaseAway(error)) throw error;
      // One train must not keep the others from Today.
      onFailure(next.trainId, error);
      return undefined;
    });
    if (count === undefined) passed.push(next.trainId);
    done += count ?? 0;
  }
  return done;
}

/**
 * Works out a train's touched departures, and any on `moreDates` that have no standing. A change that commits meanwhile leaves a touch
 * of its own, so none is missed. Undefined if another process has the train in hand, unless this one `waits` for it.
 */
export function refreshTrain(
  trainId: number,
  moreDates: readonly string[],
  waits: boolean,
): Promise<number | undefined> {
  return underLock([LOCKS.standings, trainId], waits, async () => {
    const { rows, touchIds, classIds, gone } = await transaction(
      (snapshot) => workOut(remembering(snapshot), trainId, moreDates),
      { snapshot: true },
    );
    return transaction(async (tx) => {
      // A class that is being deleted takes its standings with it, so that must be over before the totals are locked.
      await tx.sql.query(`SELECT FROM "TrainClass" WHERE id = ANY($1) ORDER BY id FOR KEY SHARE`, [classIds]);
      await lockStandings(tx);
      await tx.sql.query(
        `DELETE FROM "Standing" WHERE ("classId", date) IN (SELECT * FROM unnest($1::int[], $2::date[]))`,
        [gone.map(({ classId }) => classId), gone.map(({ date }) => date)],
      );
      await storeStandings(tx, rows);
      await tx.sql.query(`DELETE FROM "StandingTotal" WHERE departures = 0`);
      await tx.sql.query(
        `DELETE FROM "Touched" WHERE id IN (SELECT id FROM "Touched" WHERE id = ANY($1) FOR UPDATE SKIP LOCKED)`,
        [touchIds],
      );
      await dropOldForecasts(tx, classIds);
      return rows.length;
    });
  });
}

interface WorkedOut {
  rows: (StandingRow & RailwayFigures)[];
  /** Standings that are out of date, and that nobody needs until they ask. */
  gone: Pick<StandingRow, "classId" | "date">[];
  touchIds: string[];
  classIds: number[];
}

async function workOut(store: Snapshot, trainId: number, moreDates: readonly string[]): Promise<WorkedOut> {
  const { today } = store.clock;
  const touches = await select<Touch & { id: string }>(
    store,
    `SELECT id, ${TOUCH_COLUMNS} FROM "Touched" WHERE "trainId" = $1`,
    [trainId],
  );
  const [train] = await loadTrains(store, [trainId]);
  const worked: WorkedOut = {
    rows: [],
    gone: [],
    touchIds: touches.map(({ id }) => id),
    classIds: train?.classes.map(({ id }) => id) ?? [],
  };
  for (const trainClass of train?.classes ?? []) {
    const own = touchesOfClass(touches, trainClass.id);
    if (own.length + moreDates.length === 0) continue;
    const { stored, usable, special, sold } = await datesOfClass(store, trainClass.id, moreDates);
    const running = (dates: readonly string[]): string[] =>
      dates.filter((date) => runsOn(train!.calendar, date));
    const needed = new Set([...running(datesFrom(today, KEPT_DAYS)), ...special]);
    const dates = unique([...needed, ...running(moreDates), ...sold])
      .filter((date) => !usable.has(date) || isTouched(own, date))
      .sort();
    for (const date of stored)
      if (!dates.includes(date) && (isTouched(own, date) || !usable.has(date)))
        worked.gone.push({ classId: trainClass.id, date });
    if (dates.length === 0) continue;
    const pastDates = dates.filter((date) => date < today);
    const pastOn = pastDates.length > 0 ? await loadPast(store, train!, trainClass, pastDates) : undefined;
    for (const situation of await loadSituations(store, train!, trainClass, dates)) {
      // The worker's other work goes on between departures.
      await setImmediate();
      const { date, runs, lack } = situation;
      const isPast = date < today;
      const standing = await standingOf(situation, {
        simulates: !isPast && daysBetween(today, date) < SIMULATED_DAYS,
      });
      const figures = isPast
        ? await pastOn!(date, standing.planning, situation.plan !== undefined)
        : runs
          ? lack === undefined && (await likelyCarried(situation, standing))
          : cancelledCarried(standing);
      worked.rows.push({
        ...rowOf(trainClass.id, situation, standing),
        ...figures,
        isPast,
        revisionId: train!.revisionId,
      });
    }
  }
  return worked;
}

/**
 * The dates that have a standing, and of them those that can be used. `special` are the coming ones that need one however far off
 * they are, and `sold` those of `moreDates` on which the class has run, whatever its calendar says now.
 */
async function datesOfClass(
  store: Snapshot,
  classId: number,
  moreDates: readonly string[],
): Promise<Record<"stored" | "usable", Set<string>> & Record<"special" | "sold", string[]>> {
  const [dates] = await select<Record<"stored" | "usable" | "special" | "sold", string[]>>(
    store,
    `SELECT ARRAY(SELECT date::text FROM "Standing" WHERE "classId" = $1) AS stored,
       ARRAY(SELECT date::text FROM "Standing" WHERE "classId" = $1 AND ${isOfItsTime("$2")}) AS usable,
       ARRAY(SELECT DISTINCT date::text FROM "Demand" WHERE "classId" = $1 AND date = ANY($3) AND date < $2) AS sold, ARRAY(
       SELECT date::text FROM (
         SELECT date FROM "BookingAccount" WHERE "classId" = $1
         UNION ALL SELECT date FROM "PlanFault" WHERE "classId" = $1
         UNION ALL SELECT date FROM "DateLimits" WHERE "classId" = $1
         UNION ALL SELECT date FROM "Publication" WHERE "classId" = $1 AND "isLatest" AND "cutId" IS NOT NULL AND event = 'published'
         UNION ALL SELECT date FROM "Plan" WHERE "classId" = $1 AND status = 'draft' AND "runId" IS NULL) any_of
       WHERE date >= $2 GROUP BY date) AS special`,
    [classId, store.clock.today, moreDates],
  );
  return { ...dates!, stored: new Set(dates!.stored), usable: new Set(dates!.usable) };
}

/** The trains whose standings are not up to date. */
export async function pendingTrains(store: Snapshot): Promise<number[]> {
  const rows = await select<{ id: number }>(
    store,
    `SELECT "trainId" AS id FROM "Touched" UNION SELECT id FROM "Train" WHERE "settledOn" IS NULL OR "settledOn" < $1`,
    [store.clock.today],
  );
  return rows.map(({ id }) => id);
}
