import { z } from "zod";
import { entryOf, groupBy, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { todayResult, type DepartureStanding } from "@/lib/schemas/results/desk";
import { select, type Store } from "../db/database";
import { remembering } from "../db/remember";
import { departureLoader } from "../departures/load-departure";
import { fleetRows, windowOf } from "../fleet/fleet-rows";
import { loadTrains } from "../network/trains";
import { query } from "../operation/operation";
import { loadTripCurves } from "../policies/booking-curves";
import { examineDeparture } from "./examine-departure";

const DAYS_AHEAD = 14;
/** Examining a departure fits its forecast and simulates its sale, so only the likeliest few are, however large the fleet. */
const EXAMINED = 16;
/** So that one crowded train cannot fill the list. */
const OF_ONE_CLASS = 3;
const BUSY = 0.9;

interface Candidate {
  trainId: number;
  classId: number;
  date: string;
  weight: number;
}

export const getToday = query({
  summary: "Get the departures of the next two weeks that need attention, ranked by what acting could gain",
  heavy: "computation",
  input: z.object({}),
  result: todayResult,
  async run(_, snapshot) {
    const tx = remembering(snapshot);
    const all = await candidates(tx);
    const taken = new Map<number, number>();
    const chosen = all
      .filter(
        ({ classId }) => taken.set(classId, (taken.get(classId) ?? 0) + 1).get(classId)! <= OF_ONE_CLASS,
      )
      .slice(0, EXAMINED);
    const trains = await loadTrains(tx, unique(chosen.map(({ trainId }) => trainId)));
    const items: DepartureStanding[] = [];

    for (const [classId, own] of groupBy(chosen, (candidate) => candidate.classId)) {
      const train = trains.find(({ id }) => id === own[0]!.trainId)!;
      const departureOn = await departureLoader(
        tx,
        train,
        train.classes.find(({ id }) => id === classId)!,
        {},
      );
      const curves = await loadTripCurves(tx, classId, train.stops);
      for (const { date } of own) {
        try {
          items.push((await examineDeparture(tx, departureOn(date), curves)).standing);
        } catch (error) {
          // The fleet grid tells of trains that lack seats or demand.
          if (!(error instanceof InputError)) throw error;
        }
      }
    }
    // A train with no forecast has the same figures on every day, and one of them says it all.
    const told = groupBy(items.filter(isWorthActing), ({ trainId, className, causes, passengersToGain }) =>
      JSON.stringify([trainId, className, causes, passengersToGain]),
    );
    const isPriced = items.every(({ revenueToGain }) => revenueToGain !== null);
    const gainOf = (item: DepartureStanding): number =>
      isPriced ? item.revenueToGain! : item.passengersToGain;
    return {
      items: [...told.values()].map(([first]) => first!).sort((a, b) => gainOf(b) - gainOf(a)),
      others: all.length - chosen.length,
      steps: await stepsDone(tx),
    };
  },
});

/** Having no plan matters only where a plan could gain something. */
function isWorthActing({ causes, passengersToGain, revenueToGain }: DepartureStanding): boolean {
  return causes.some(({ kind }) => kind !== "no-plan" || passengersToGain > 0 || (revenueToGain ?? 0) > 0);
}

/** From the fleet's cached loads, and from what waits or has gone quiet, the most pressing first. */
async function candidates(store: Store): Promise<Candidate[]> {
  const window = windowOf({ days: DAYS_AHEAD });
  const classes = await select<{ id: number; trainId: number; name: string }>(
    store,
    `SELECT id, "trainId", name FROM "TrainClass"`,
  );
  const classesOf = groupBy(classes, ({ trainId }) => trainId);
  const rows = await fleetRows(store, [...classesOf.keys()], window);
  const found = new Map<string, Candidate>();
  const add = (trainId: number, classId: number, date: string, weight: number): void => {
    entryOf(found, `${classId} ${date}`, () => ({ trainId, classId, date, weight: 0 })).weight += weight;
  };

  for (const [trainId, { days }] of rows) {
    days.forEach((day, index) => {
      if (day && (day.plan === "stale" || (day.load ?? 0) > (day.plan === "none" ? BUSY : 1)))
        add(
          trainId,
          classesOf.get(trainId)!.find(({ name }) => name === day.className)!.id,
          window.dates[index]!,
          Math.min(2, day.load ?? 0) / (day.plan === "published" ? 2 : 1),
        );
    });
  }
  const flagged = await select<Candidate>(
    store,
    `SELECT "trainId", "classId", date::text, weight FROM "TrainClass" c JOIN (
       SELECT DISTINCT "classId", date, 1.0::float AS weight FROM "Plan" WHERE status = 'draft' AND date BETWEEN $1 AND $2
       UNION ALL SELECT "classId", date, CASE WHEN max("heardOn") < $1::date - 1 AND bool_and("isTotals") THEN 2 ELSE 0.2 END FROM "BookingBatch"
       WHERE NOT "isSettled" AND date BETWEEN $1 AND $2 GROUP BY "classId", date) f ON "classId" = c.id`,
    [window.dates[0], window.dates.at(-1)],
  );
  for (const { trainId, classId, date, weight } of flagged)
    if (rows.get(trainId)!.days[window.dates.indexOf(date)]) add(trainId, classId, date, weight);
  return [...found.values()].sort((a, b) => b.weight - a.weight || a.date.localeCompare(b.date));
}

async function stepsDone(store: Store): Promise<z.output<typeof todayResult>["steps"]> {
  const [steps] = await select<z.output<typeof todayResult>["steps"]>(
    store,
    `WITH own AS (SELECT id FROM "TrainClass" c WHERE NOT EXISTS (
       SELECT FROM "TrainChange" JOIN "Import" i ON i.id = "importId" WHERE "trainId" = c."trainId" AND i.kind = 'examples'))
     SELECT EXISTS (SELECT FROM own) AS stops, EXISTS (SELECT FROM "Demand" JOIN own ON own.id = "classId") AS demand,
       EXISTS (SELECT FROM "Plan" JOIN own ON own.id = "classId") AS draft, EXISTS (SELECT FROM "Publication" JOIN own ON own.id = "classId") AS published`,
  );
  return steps!;
}
