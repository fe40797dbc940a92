import { groupBy, unique } from "@/lib/collections";

type Fields = Record<string, unknown>;

/** By field: what tells the items of its list apart. Any other list is one value. */
const ITEM_KEYS: Record<string, (item: never) => unknown> = {
  classes: ({ id, name }: Fields) => id ?? name,
  coaches: ({ name }: Fields) => name,
  exceptions: ({ date }: Fields) => date,
  stops: ({ station, name }: Fields) => station ?? name,
  aliases: (alias: string) => alias,
  operatingDays: (weekday: number) => weekday,
};

export const areSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
const hasFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Two people's changes to one form, taken together. Where both have changed one field, `mine` holds. */
export function mergeEdits<Value>(base: Value, mine: Value, theirs: Value, field = ""): Value {
  if (areSame(base, mine)) return theirs;
  if (areSame(base, theirs)) return mine;
  if (hasFields(base) && hasFields(mine) && hasFields(theirs)) {
    const keys = unique([...Object.keys(mine), ...Object.keys(theirs)]);
    return Object.fromEntries(
      keys.map((key) => [key, mergeEdits(base[key], mine[key], theirs[key], key)]),
    ) as Value;
  }
  if (field in ITEM_KEYS && Array.isArray(base) && Array.isArray(mine) && Array.isArray(theirs))
    return mergeLists(byKey(base, field), byKey(mine, field), byKey(theirs, field)) as Value;
  return mine;
}

/** A route may call at a station twice, so a key also counts its uses. */
function byKey(items: readonly unknown[], field: string): Map<string, unknown> {
  const keys = items.map((item) => JSON.stringify(ITEM_KEYS[field]!(item as never)));
  const places = groupBy(keys.keys(), (place) => keys[place]);
  return new Map(
    items.map((item, place) => [`${keys[place]} ${places.get(keys[place])!.indexOf(place)}`, item]),
  );
}

function mergeLists(
  base: Map<string, unknown>,
  mine: Map<string, unknown>,
  theirs: Map<string, unknown>,
): unknown[] {
  const common = (own: Map<string, unknown>, other: Map<string, unknown>): string[] =>
    [...own.keys()].filter((key) => other.has(key));
  const hasMyOrder = !areSame(common(mine, base), common(base, mine));
  const [leading, other] = hasMyOrder ? [mine, theirs] : [theirs, mine];
  const order = [...leading.keys()];
  // What only the other list has goes after the item that it follows there.
  [...other.keys()].forEach((key, place, all) => {
    if (!leading.has(key)) order.splice(place === 0 ? 0 : order.indexOf(all[place - 1]!) + 1, 0, key);
  });
  return order.flatMap((key) => {
    const merged = mergeEdits(base.get(key), mine.get(key), theirs.get(key));
    return merged === undefined ? [] : [merged];
  });
}
