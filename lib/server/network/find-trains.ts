import { InputError } from "@/lib/errors";
import { nameIndex } from "@/lib/rail/network/former-names";
import { nameKey } from "@/lib/rail/network/name-key";
import { compareNames, quoted } from "@/lib/text";
import { select, type Store } from "../db/database";

export interface FoundTrain {
  id: number;
  name: string;
  routeName: string;
  formerNames: string[];
}

/** The trains whose name or route's name holds the text, or that once had it as their name, in order of name. */
export async function findTrains(store: Store, search: string): Promise<FoundTrain[]> {
  const all = await select<FoundTrain>(
    store,
    `SELECT t.id, t.name, r.name AS "routeName", ARRAY(SELECT name FROM "FormerTrainName" WHERE "trainId" = t.id) AS "formerNames"
     FROM "Train" t JOIN "Route" r ON r.id = t."routeId"`,
  );
  const key = nameKey(search);
  return all
    .filter(
      ({ name, routeName, formerNames }) =>
        key === "" ||
        nameKey(name).includes(key) ||
        nameKey(routeName).includes(key) ||
        formerNames.map(nameKey).includes(key),
    )
    .sort((a, b) => compareNames(a.name, b.name));
}

export async function trainIdsNamed(store: Store, names: readonly string[]): Promise<number[]> {
  const trains = await findTrains(store, "");
  const indexOf = nameIndex(trains);
  const unknown = names.find((name) => indexOf(name) === undefined);
  if (unknown !== undefined) throw new InputError(`there is no train ${quoted(unknown)}`);
  return names.map((name) => trains[indexOf(name)!]!.id);
}
