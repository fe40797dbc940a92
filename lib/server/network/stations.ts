import { groupBy } from "@/lib/collections";
import { StationBook, type Station } from "@/lib/files/matching/station-book";
import { nameKey } from "@/lib/rail/network/name-key";
import { copyRows } from "../db/copy";
import type { Store, Transaction } from "../db/database";

export async function loadStations({ db }: Store): Promise<Station[]> {
  const stations = await db.station.findMany({ orderBy: [{ name: "asc" }, { id: "asc" }] });
  const aliases = groupBy(
    await db.stationAlias.findMany({ orderBy: { name: "asc" } }),
    ({ stationId }) => stationId,
  );
  return stations.map(({ id, name, code, latitude, longitude }) => ({
    id,
    name,
    code,
    aliases: aliases.get(id)?.map((alias) => alias.name) ?? [],
    position: latitude === null || longitude === null ? undefined : { latitude, longitude },
  }));
}

export async function loadBook(store: Store): Promise<StationBook> {
  return new StationBook(await loadStations(store));
}

export function codeColumns(code: string | null): { code: string | null; codeKey: string | null } {
  return code ? { code, codeKey: nameKey(code) } : { code: null, codeKey: null };
}

/** Stores the stations, aliases and positions that were added to a book. */
export async function storeAdditions(
  tx: Transaction,
  { added, addedAliases, located }: StationBook,
  importId: number | null,
): Promise<void> {
  await copyRows(
    tx,
    "Station",
    added.map(({ id, name, code }) => ({ id, name, ...codeColumns(code), importId })),
  );
  await copyRows(
    tx,
    "StationAlias",
    addedAliases.map((alias) => ({ ...alias, importId })),
  );
  if (located.length > 0)
    await tx.sql.query(
      `UPDATE "Station" s SET latitude = p.latitude, longitude = p.longitude, "locatedBy" = $4
       FROM unnest($1::uuid[], $2::float8[], $3::float8[]) p (id, latitude, longitude) WHERE s.id = p.id`,
      [
        located.map(({ id }) => id),
        located.map(({ position }) => position!.latitude),
        located.map(({ position }) => position!.longitude),
        importId,
      ],
    );
}
