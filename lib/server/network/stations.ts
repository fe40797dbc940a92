import { groupBy } from "@/lib/collections";
import { StationBook, type Station } from "@/lib/files/matching/station-book";
import { withoutMergedIds } from "@/lib/rail/network/former-names";
import { nameKey } from "@/lib/rail/network/name-key";
import { compareNames } from "@/lib/text";
import { copyRows } from "../db/copy";
import { select, type Store, type Transaction } from "../db/database";
import { noteRepeats } from "../import-log/repeats";

export interface StoredStation extends Station {
  version: number;
  formerNames: string[];
  city: string | null;
}

export async function loadStations({ db }: Store): Promise<StoredStation[]> {
  const stations = await db.station.findMany({ orderBy: [{ name: "asc" }, { id: "asc" }] });
  const aliases = groupBy(
    await db.stationAlias.findMany({ orderBy: { name: "asc" } }),
    ({ stationId }) => stationId,
  );
  return stations.map(({ id, version, name, code, formerNames, city, latitude, longitude }) => ({
    id,
    version,
    formerNames,
    city,
    name,
    code,
    aliases: aliases.get(id)?.map((alias) => alias.name) ?? [],
    position: latitude === null || longitude === null ? undefined : { latitude, longitude },
  }));
}

/** The stations whose name, code, city, alias or former name holds the text, or whose id it is, in order of name. */
export async function findStations(store: Store, search: string): Promise<StoredStation[]> {
  const key = nameKey(search);
  return (await loadStations(store))
    .filter(
      ({ id, name, code, city, aliases, formerNames }) =>
        id === search ||
        [name, code ?? "", city ?? "", ...aliases, ...withoutMergedIds(formerNames)].some((text) =>
          nameKey(text).includes(key),
        ),
    )
    .sort((a, b) => compareNames(a.name, b.name));
}

/** By its id, or that of one that was merged into it. */
export function findStation(
  { db }: Store,
  id: string,
): Promise<Pick<StoredStation, "id" | "name" | "city"> | null> {
  return db.station.findFirst({ where: { OR: [{ id }, { merges: { some: { id } } }] } });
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
  book: StationBook,
  importId: number | null,
): Promise<void> {
  const { added, addedAliases, located } = book;
  if (importId !== null) await noteRepeatedStations(tx, book, importId);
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

async function noteRepeatedStations(
  tx: Transaction,
  { repeated, repeatedAliases }: StationBook,
  importId: number,
): Promise<void> {
  const numbers = async (text: string, values: unknown[]): Promise<number[]> =>
    (await select<{ number: number }>(tx, text, values)).map(({ number }) => number);
  if (repeated.size === 0) return;
  const stations = await numbers(`SELECT number FROM "Station" WHERE id = ANY($1)`, [
    [...repeated].map(({ id }) => id),
  ]);
  const aliases = await numbers(
    `SELECT number FROM "StationAlias" JOIN unnest($1::uuid[], $2::text[]) given ("stationId", name) USING ("stationId", name)`,
    [repeatedAliases.map(({ stationId }) => stationId), repeatedAliases.map(({ name }) => name)],
  );
  await noteRepeats(tx, importId, "Station", stations);
  await noteRepeats(tx, importId, "StationAlias", aliases);
}
