import { nameKey } from "@/lib/rail/station-match";
import { StationBook, type Station } from "@/lib/files/matching/station-book";
import { copyRows } from "../copy";
import { select, type Store, type Transaction } from "../database";

export function loadStations(store: Store): Promise<Station[]> {
  return select<Station>(
    store,
    `SELECT id, name, code, array(SELECT a.name FROM "StationAlias" a WHERE a."stationId" = s.id ORDER BY 1) AS aliases FROM "Station" s ORDER BY name, id`,
  );
}

export async function loadBook(store: Store): Promise<StationBook> {
  return new StationBook(await loadStations(store));
}

export function codeColumns(code: string | null): { code: string | null; codeKey: string | null } {
  return code ? { code, codeKey: nameKey(code) } : { code: null, codeKey: null };
}

/** Stores the stations and aliases that were added to a book. */
export async function storeAdditions(
  tx: Transaction,
  { added, addedAliases }: StationBook,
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
}
