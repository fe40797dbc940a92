import { z } from "zod";
import { groupBy, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { todayResult, type DepartureStanding } from "@/lib/schemas/results/desk";
import { select, type Store } from "../db/database";
import { remembering } from "../db/remember";
import { departureLoader } from "../departures/load-departure";
import { loadTrains } from "../network/trains";
import { query } from "../operation/operation";
import { loadTripCurves } from "../policies/booking-curves";
import { examineDeparture } from "./examine-departure";
import { todayCandidates } from "./today-candidates";

export const getToday = query({
  summary: "Get the departures of the next two weeks that need attention, ranked by what acting could gain",
  heavy: "computation",
  input: z.object({}),
  result: todayResult,
  async run(_, snapshot) {
    const tx = remembering(snapshot);
    const { chosen, others } = await todayCandidates(tx);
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
      others,
      steps: await stepsDone(tx),
    };
  },
});

/** Having no plan matters only where a plan could gain something. */
function isWorthActing({ causes, passengersToGain, revenueToGain }: DepartureStanding): boolean {
  return causes.some(({ kind }) => kind !== "no-plan" || passengersToGain > 0 || (revenueToGain ?? 0) > 0);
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
