import { InputError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { compareNames, quoted } from "@/lib/text";
import { select, type Store } from "../db/database";

export interface FoundTrain {
  id: number;
  name: string;
  routeName: string;
}

/** The trains whose name or route's name holds the text, in order of name. */
export async function findTrains(store: Store, search: string): Promise<FoundTrain[]> {
  const all = await select<FoundTrain>(
    store,
    `SELECT t.id, t.name, r.name AS "routeName" FROM "Train" t JOIN "Route" r ON r.id = t."routeId"`,
  );
  const key = nameKey(search);
  return all
    .filter(
      ({ name, routeName }) => key === "" || nameKey(name).includes(key) || nameKey(routeName).includes(key),
    )
    .sort((a, b) => compareNames(a.name, b.name));
}

export async function trainIdsNamed(store: Store, names: readonly string[]): Promise<number[]> {
  const ids = new Map((await findTrains(store, "")).map(({ id, name }) => [nameKey(name), id]));
  const unknown = names.find((name) => !ids.has(nameKey(name)));
  if (unknown !== undefined) throw new InputError(`there is no train ${quoted(unknown)}`);
  return names.map((name) => ids.get(nameKey(name))!);
}
