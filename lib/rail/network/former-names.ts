import { quoted } from "@/lib/text";
import { nameKey } from "./name-key";

/** A train, class or station that may have been renamed. */
export interface Renamable {
  name: string;
  /** The latest first. Files and scripts that still use one of them mean this thing. */
  formerNames?: readonly string[];
}

/** Finds the place in a list of what has a name, or else of what once had it. */
export function nameIndex(items: readonly Renamable[]): (name: string) => number | undefined {
  const places = new Map([
    ...items.flatMap(({ formerNames = [] }, place) =>
      formerNames.map((name) => [nameKey(name), place] as const),
    ),
    ...items.map(({ name }, place) => [nameKey(name), place] as const),
  ]);
  return (name) => places.get(nameKey(name));
}

export function findNamed<Item extends Renamable>(items: readonly Item[], name: string): Item | undefined {
  return items[nameIndex(items)(name) ?? -1];
}

/**
 * For each of a file's names, the item that it means. No item is meant twice, so where a file has both a name and
 * a former name of one item, the former name is something new.
 */
export function matchNames<Item extends Renamable>(
  items: readonly Item[],
  names: readonly string[],
): (Item | undefined)[] {
  const find = nameIndex(items);
  const found = names.map((name) => items[find(name) ?? -1]);
  const isCurrent = found.map((item, place) => item && nameKey(item.name) === nameKey(names[place]!));
  const taken = new Set(found.filter((_, place) => isCurrent[place]));
  return found.map((item, place) => {
    if (isCurrent[place]) return item;
    if (taken.has(item)) return undefined;
    taken.add(item);
    return item;
  });
}

/** Former names without repeats, and without those that are in use again. */
export function formerNamesBut(names: readonly string[], inUse: readonly string[]): string[] {
  const keys = [...inUse, ...names].map(nameKey);
  return names.filter((name, place) => keys.indexOf(nameKey(name)) === inUse.length + place);
}

/** A timetable may have given an old name to something new, so a file's reader is told. */
export function describeFormerName(kind: "train" | "station", former: string, current: string): string {
  return `${quoted(former)} is taken as ${kind} ${current}, which once had that name. If it is another, add that ${kind} first.`;
}

export function isFormerName({ formerNames = [] }: Pick<Renamable, "formerNames">, name: string): boolean {
  return formerNames.some((former) => nameKey(former) === nameKey(name));
}

const STATION_ID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** The ids of merged stations are among a station's former names, for scripts. A person has no use for them. */
export function withoutMergedIds(formerNames: readonly string[]): string[] {
  return formerNames.filter((name) => !STATION_ID.test(name));
}

/** Whether another station has been merged into this one. A file or a sender may then still list both. */
export function hasMerges({ formerNames = [] }: Pick<Renamable, "formerNames">): boolean {
  return formerNames.some((name) => STATION_ID.test(name));
}
