import { entryOf } from "@/lib/collections";
import type { FleetDay } from "@/lib/schemas/results/fleet";
import type { Store } from "../db/database";
import { floats, integers, selectArrays } from "../db/select-arrays";
import { fleetDays, windowOf } from "../fleet/fleet-days";

const DAYS_AHEAD = 14;
/** Examining a departure fits its forecast and simulates its sale, so only the likeliest few are, however large the fleet. */
const EXAMINED = 16;
/** So that one crowded train cannot fill the list. */
const OF_ONE_CLASS = 3;
const BUSY = 0.9;

export interface Candidate {
  trainId: number;
  classId: number;
  date: string;
  weight: number;
}

/**
 * The departures to examine, the most pressing first, and how many others may need attention. They are told by the
 * fleet's cached loads, and by what waits or has gone quiet.
 */
export async function todayCandidates(store: Store): Promise<{ chosen: Candidate[]; others: number }> {
  const { dates, months } = windowOf({ days: DAYS_AHEAD });
  const trains = await fleetDays(store, { dates, months });
  const flagged = await flaggedWeights(store, dates);
  const chosen: Candidate[] = [];
  let count = 0;
  for (const { id: trainId, classes, days } of trains) {
    for (const { id: classId, name } of classes) {
      const flags = flagged.get(classId);
      const own: Candidate[] = [];
      days.forEach((day, index) => {
        const [ofLoad, ofFlags] = [day?.className === name ? loadWeight(day) : undefined, flags?.[index]];
        if (!day || (ofLoad === undefined && !ofFlags)) return;
        count += 1;
        const weight = (ofLoad ?? 0) + (ofFlags ?? 0);
        if (weight >= (chosen[EXAMINED - 1]?.weight ?? 0))
          keepBest(own, { trainId, classId, date: dates[index]!, weight }, OF_ONE_CLASS);
      });
      for (const candidate of own) keepBest(chosen, candidate, EXAMINED);
    }
  }
  return { chosen, others: count - chosen.length };
}

function loadWeight({ load, plan }: FleetDay): number | undefined {
  return plan === "stale" || (load ?? 0) > (plan === "none" ? BUSY : 1)
    ? Math.min(2, load ?? 0) / (plan === "published" ? 2 : 1)
    : undefined;
}

/** Keeps a list in order: the greatest weight, then the earliest date, then the first found. */
function keepBest(best: Candidate[], candidate: Candidate, most: number): void {
  const { weight, date } = candidate;
  const after = best.findLastIndex(
    (other) => other.weight > weight || (other.weight === weight && other.date <= date),
  );
  best.splice(after + 1, 0, candidate);
  if (best.length > most) best.pop();
}

/** By class and day: the weight of a waiting draft, of being on sale, and of bookings that have gone quiet. */
async function flaggedWeights(store: Store, dates: readonly string[]): Promise<Map<number, number[]>> {
  const [all] = await selectArrays(
    store,
    {
      classIds: integers(`array_agg("classId")`),
      days: integers("array_agg(date - $1::date)"),
      weights: floats("array_agg(weight)"),
    },
    `FROM (
       SELECT DISTINCT "classId", date, 1.0::float AS weight FROM "Plan"
       WHERE status = 'draft' AND date BETWEEN $1 AND $2 AND "classId" IS NOT NULL
       UNION ALL
       SELECT "classId", date, CASE WHEN max("heardOn") < $1::date - 1 AND bool_and("isTotals") THEN 2 ELSE 0.2::float END
       FROM "BookingBatch" WHERE NOT "isSettled" AND date BETWEEN $1 AND $2 GROUP BY date, "classId") flagged`,
    [dates[0], dates.at(-1)],
  );
  const { classIds, days, weights } = all!;
  const byClass = new Map<number, number[]>();
  const none = (): number[] => dates.map(() => 0);
  classIds.forEach((classId, row) => (entryOf(byClass, classId, none)[days[row]!]! += weights[row]!));
  return byClass;
}
