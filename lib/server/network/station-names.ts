import { entryOf, unique } from "@/lib/collections";
import { stationsOf, type Stop } from "@/lib/rail/network/line";
import type { Store } from "../db/database";

const STATION_ID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g;

/** A message about limits, which name stations by their ids, as a person can read it. */
export async function withStationNames({ db }: Store, message: string): Promise<string> {
  const ids = message.match(STATION_ID);
  if (!ids) return message;
  const names = new Map(
    (await db.station.findMany({ where: { id: { in: ids } } })).map(({ id, name }) => [id, name]),
  );
  return message.replace(STATION_ID, (id) => names.get(id) ?? "a deleted station");
}

/** Gives stops the names and codes that their stations have today. A deleted station keeps those that it had. */
export async function stopNamer(
  { db }: Store,
  lists: readonly (readonly Stop[])[],
): Promise<(stops: readonly Stop[]) => Stop[]> {
  const ids = unique(unique(lists).flatMap(stationsOf));
  const stations = new Map(
    (await db.station.findMany({ where: { id: { in: ids } } })).map(({ id, name, code }) => [
      id,
      { name, code },
    ]),
  );
  const named = new Map<readonly Stop[], Stop[]>();
  return (stops) =>
    entryOf(named, stops, () => stops.map((stop) => ({ ...stop, ...stations.get(stop.station) })));
}
