import { groupBy, unique } from "@/lib/collections";
import { sellAlike, stationsOf, type Stop } from "@/lib/rail/network/line";
import { indexByPair, ridesOn, stationPair, ticketsOf } from "@/lib/rail/network/tickets";
import { copyRows } from "../db/copy";
import { select, type Store, type Transaction } from "../db/database";
import { hashOf } from "../db/hash";
import { remembered } from "../db/remember";

export function stopsHash(stops: readonly Stop[]): string {
  return hashOf(stops.map(({ station, km, boarding, alighting }) => [station, km, boarding, alighting]));
}

/** The stops of each revision. A deleted station keeps its place, under an id that matches nothing. */
export function loadRevisions(store: Store, ids: Iterable<number>): Promise<Map<number, Stop[]>> {
  const wanted = unique(ids);
  return remembered(store, "revisions", wanted.join(), () => selectRevisions(store, wanted));
}

async function selectRevisions(store: Store, ids: readonly number[]): Promise<Map<number, Stop[]>> {
  const rows = await select<Stop & { revisionId: number }>(
    store,
    `SELECT r."revisionId", coalesce(s.id::text, 'deleted ' || r.position) AS station, coalesce(s.name, '') AS name, s.code, s."formerNames", r.km, r.boarding, r.alighting
     FROM "RouteStop" r LEFT JOIN "Station" s ON s.id = r."stationId" WHERE r."revisionId" = ANY($1) ORDER BY r."revisionId", r.position`,
    [ids],
  );
  return new Map(
    [...groupBy(rows, ({ revisionId }) => revisionId)].map(([id, stops]) => [
      id,
      stops.map(({ station, name, code, formerNames, km, boarding, alighting }) => ({
        station,
        name,
        code,
        ...(formerNames?.length && { formerNames }),
        km,
        boarding,
        alighting,
      })),
    ]),
  );
}

/** The revision of each stop list, stored if it is new. */
export async function ensureRevisions(
  tx: Transaction,
  lists: readonly (readonly Stop[])[],
): Promise<number[]> {
  const hashes = lists.map(stopsHash);
  const byHash = new Map(hashes.map((hash, index) => [hash, lists[index]!]));
  const known = await tx.db.routeRevision.findMany({ where: { hash: { in: [...byHash.keys()] } } });
  for (const { hash } of known) byHash.delete(hash);
  const added = await tx.db.routeRevision.createManyAndReturn({
    data: [...byHash.keys()].map((hash) => ({ hash })),
  });
  await copyRows(
    tx,
    "RouteStop",
    added.flatMap(({ id, hash }) =>
      byHash.get(hash)!.map(({ station, km, boarding, alighting }, position) => ({
        revisionId: id,
        position,
        stationId: station,
        km,
        boarding,
        alighting,
      })),
    ),
  );
  const ids = new Map([...known, ...added].map(({ id, hash }) => [hash, id]));
  return hashes.map((hash) => ids.get(hash)!);
}

export async function dropUnusedRevisions(tx: Transaction): Promise<void> {
  const stillNamed = await select<{ id: number }>(
    tx,
    `SELECT DISTINCT unnest("formerRevisionIds") AS id FROM "BookingAccount" WHERE "formerRevisionIds" <> '{}'
     UNION SELECT unnest("revisionIds") FROM "Deleted"`,
  );
  await tx.db.routeRevision.deleteMany({
    where: {
      id: { notIn: stillNamed.map(({ id }) => id) },
      routes: { none: {} },
      demand: { none: {} },
      bookings: { none: {} },
    },
  });
}

/** For two positions in an old stop list, the same pair's ticket today, or -1. */
export type TicketCarrier = (from: number, to: number) => number;

export function ticketCarrier(oldStops: readonly Stop[], stops: readonly Stop[]): TicketCarrier {
  const count = oldStops.length;
  const byPositions = new Int32Array(count ** 2).fill(-1);
  // A merge can leave a stop list with one station twice, and then sales for several rides of one pair.
  const hasRepeats = new Set(stationsOf(oldStops)).size < count;
  if (!hasRepeats && sellAlike(oldStops, stops))
    ticketsOf(stops).forEach(({ from, to }, ticket) => (byPositions[from * count + to] = ticket));
  else {
    const byPair = indexByPair(stops, ticketsOf(stops));
    for (const ride of ridesOn(oldStops))
      byPositions[ride.from * count + ride.to] = byPair.get(stationPair(oldStops, ride)) ?? -1;
  }
  return (from, to) => byPositions[from * count + to]!;
}
