import { sum, unique } from "@/lib/collections";
import { quotaDifference } from "@/lib/rail/score/quota-difference";
import { select, type Store } from "../db/database";
import { stopsHash } from "../network/revisions";
import { loadBases } from "../stored-plans/stored-plan";
import type { NewPlan } from "./new-plan";

interface InForce {
  place: number;
  id: number;
  basisHash: string;
  quotas: number[];
}

/** For each new plan, the one in force for its date, and by how many seats their quotas differ in all. */
export async function seatsMoved(
  store: Store,
  plans: readonly NewPlan[],
): Promise<{ comparedWithId: number | null; seatsMoved: number | null }[]> {
  const inForce = await select<InForce>(
    store,
    `SELECT place::int - 1 AS place, id, "basisHash", to_json(quotas) AS quotas FROM unnest($1::int[], $2::date[]) WITH ORDINALITY wanted (class, day, place),
       LATERAL (SELECT * FROM "Plan" WHERE status = 'published' AND "classId" = class AND date = day
                UNION ALL SELECT * FROM "Plan" WHERE status = 'published' AND "classId" = class AND date IS NULL ORDER BY date LIMIT 1) p`,
    [plans.map(({ trainClass }) => trainClass.id), plans.map(({ provenance }) => provenance.date ?? null)],
  );
  const bases = await loadBases(
    store,
    inForce.map(({ basisHash }) => basisHash),
  );
  const stopsOf = new Map([...bases].map(([hash, { stops }]) => [hash, stops]));
  const hashes = new Map(
    unique([...stopsOf.values(), ...plans.map(({ inputs }) => inputs.stops)]).map((stops) => [
      stops,
      stopsHash(stops),
    ]),
  );
  const byPlace = new Map(inForce.map((old) => [old.place, old]));
  return plans.map(({ inputs: { stops }, quotas }, place) => {
    const old = byPlace.get(place);
    if (!old) return { comparedWithId: null, seatsMoved: null };
    const oldStops = stopsOf.get(old.basisHash)!;
    const changes =
      hashes.get(oldStops) === hashes.get(stops)
        ? quotas.map((quota, ticket) => quota - old.quotas[ticket]!)
        : quotaDifference({ stops: oldStops, quotas: old.quotas }, { stops, quotas }).changes.map(
            ({ change }) => change,
          );
    return { comparedWithId: old.id, seatsMoved: sum(changes.map(Math.abs)) };
  });
}
