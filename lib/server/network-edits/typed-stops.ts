import type { z } from "zod";
import { fieldError, InputError } from "@/lib/errors";
import type { StationBook } from "@/lib/files/matching/station-book";
import type { Stop } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { stopFaults } from "@/lib/rail/network/stop-faults";
import type { routeSchema } from "@/lib/schemas/network";
import { capitalised, listedFew } from "@/lib/text";
import type { Transaction } from "../db/database";
import type { Remarks } from "../effects/measure-effects";
import { loadBook, loadStations, storeAdditions } from "../network/stations";
import { mergeStations } from "./merge-stations";
import { othersThan, saveStation } from "./save-station";

type TypedStop = z.output<typeof routeSchema>["stops"][number];

const NAMED = 5;

/** A form's stops with their stations, which it adds or renames as the form asks. The caller holds `lockForEdit`. */
export async function resolveTypedStops(
  tx: Transaction,
  typed: TypedStop[],
): Promise<{ stops: Stop[] } & Required<Remarks>> {
  const [notes, lostEdits]: [string[], string[]] = [[], []];
  for (const [position, stop] of typed.entries()) {
    const told = stop.isRenamed ? await renameStation(tx, stop, position) : {};
    notes.push(...(told.notes ?? []));
    lostEdits.push(...(told.lostEdits ?? []));
  }
  const book = await loadBook(tx);
  const stops = typed.map((stop, position) => resolveStop(stop, position, book));
  const faults = stopFaults(stops).map(
    ({ position, field, cause }) =>
      [
        position === undefined ? "stops" : `stops.${position}.${field === "km" ? "km" : "name"}`,
        capitalised(cause),
      ] as const,
  );
  if (faults.length > 0) throw new InputError(faults[0]![1], { fields: Object.fromEntries(faults) });
  await storeAdditions(tx, book, null);
  const added = book.added.map(({ name }) => name);
  if (added.length > 0)
    notes.push(
      `${listedFew(added, NAMED)} will be added as ${added.length === 1 ? "a new station" : "new stations"}.`,
    );
  return { stops, notes, lostEdits };
}

function resolveStop(
  { station: id, name, code: typedCode, km, boarding, alighting }: TypedStop,
  position: number,
  book: StationBook,
): Stop {
  const code = typedCode || null;
  const station =
    book.find(name).find((known) => known.id === id && known.code === code) ?? book.findOrAdd(name, code);
  if (typeof station === "string") throw fieldError(`stops.${position}.name`, capitalised(station));
  return { station: station.id, name: station.name, code: station.code, km, boarding, alighting };
}

async function renameStation(
  tx: Transaction,
  { station: id, name, code }: TypedStop,
  position: number,
): Promise<Remarks> {
  const stations = await loadStations(tx);
  const old = stations.find((station) => station.id === id);
  if (!old)
    throw fieldError(
      `stops.${position}.name`,
      "The station to rename does not exist. It may have been deleted",
    );
  const others = othersThan(old, stations);
  const [namesake, rival] = nameKey(name) === nameKey(old.name) ? [] : others.find(name);
  // Stations of one name and different codes are different stations.
  const same = (code && others.withCode(code)) || (!rival && !(code && namesake?.code) && namesake);
  // A mistyped code is enough to get here, and a merge cannot be undone. As a loss, it is always asked about.
  if (same) return { lostEdits: [(await mergeStations(tx, old.id, same.id)).join(" ")] };
  return saveStation(tx, { id, name, code, aliases: old.aliases });
}
