import { unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { nameIndex } from "@/lib/rail/network/former-names";
import { nameKey } from "@/lib/rail/network/name-key";
import { compareNames, quoted } from "@/lib/text";
import { select, type Store } from "../db/database";
import { findStations } from "./stations";

export interface FoundTrain {
  id: number;
  name: string;
  routeName: string;
  formerNames: string[];
}

/**
 * The trains whose name or route's name holds the text, or that once had it as their name, in order of name. With `atStations`, also
 * those that call at a station which is called just so, or if no train is named so, at any station that the text finds.
 */
export async function findTrains(
  store: Store,
  search: string,
  { atStations = false } = {},
): Promise<FoundTrain[]> {
  const all = await select<FoundTrain>(
    store,
    `SELECT t.id, t.name, r.name AS "routeName", ARRAY(SELECT name FROM "FormerTrainName" WHERE "trainId" = t.id) AS "formerNames"
     FROM "Train" t JOIN "Route" r ON r.id = t."routeId"`,
  );
  const key = nameKey(search);
  const named = all.filter(
    ({ name, routeName, formerNames }) =>
      key === "" ||
      nameKey(name).includes(key) ||
      nameKey(routeName).includes(key) ||
      formerNames.map(nameKey).includes(key),
  );
  const stations = (atStations && key !== "" ? await findStations(store, search) : []).filter(
    ({ name, code, city }) => named.length === 0 || [name, code ?? "", city ?? ""].map(nameKey).includes(key),
  );
  const calling = stations.length > 0 ? await trainsCallingAt(store, stations) : new Set<number>();
  return unique([...named, ...all.filter(({ id }) => calling.has(id))]).sort((a, b) =>
    compareNames(a.name, b.name),
  );
}

async function trainsCallingAt(store: Store, stations: readonly { id: string }[]): Promise<Set<number>> {
  const rows = await select<{ id: number }>(
    store,
    `SELECT t.id FROM "Train" t JOIN "Route" r ON r.id = t."routeId" JOIN "RouteStop" USING ("revisionId") WHERE "stationId" = ANY($1)`,
    [stations.map(({ id }) => id)],
  );
  return new Set(rows.map(({ id }) => id));
}

export async function trainIdsNamed(store: Store, names: readonly string[]): Promise<number[]> {
  const trains = await findTrains(store, "");
  const indexOf = nameIndex(trains);
  const unknown = names.find((name) => indexOf(name) === undefined);
  if (unknown !== undefined) throw new InputError(`there is no train ${quoted(unknown)}`);
  return names.map((name) => trains[indexOf(name)!]!.id);
}
