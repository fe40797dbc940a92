import { entryOf, groupBy } from "@/lib/collections";
import type { Calendar } from "@/lib/rail/network/calendar";
import { nameKey } from "@/lib/rail/network/name-key";
import { compareNames } from "@/lib/text";
import { shareADay } from "./services";
import type { Trip } from "./trips";

/** The trips that make up one train. */
export interface Run<T extends Trip> {
  name: string;
  trips: T[];
  /** Another train of its number makes the same stops on one of its days. */
  hasTwin: boolean;
}

const byId = (a: Trip, b: Trip): number => compareNames(a.id, b.id);
const startOf = ({ calls }: Trip): number => calls.find(({ minutes }) => minutes !== null)?.minutes ?? 0;

/** Nobody alights at the first stop or boards at the last, so what a trip says of that changes no ticket. */
function ticketsKey({ calls }: Trip): string {
  return calls
    .map(({ platform, boarding, alighting }, position) =>
      [platform.station.code, boarding || position === calls.length - 1, alighting || position === 0].join(),
    )
    .join("\n");
}

/** "7 (2)", or the next such name that is free. */
export function numberedName(name: string, isTaken: (key: string) => boolean): string {
  let number = 2;
  while (isTaken(nameKey(`${name} (${number})`))) number += 1;
  return `${name} (${number})`;
}

/**
 * Trips of one name that sell the same tickets are one train, unless they leave at different times on one day. The
 * other trains of a name are numbered in the order of their trip ids, which does not depend on the order of the rows.
 */
export function runsOf<T extends Trip>(trips: readonly T[], services: Map<string, Calendar>): Run<T>[] {
  const overlaps = new Map<string, boolean>();
  const runTogether = ({ serviceId: a }: Trip, { serviceId: b }: Trip): boolean =>
    services.size === 0 ||
    entryOf(overlaps, `${a}\n${b}`, () => shareADay(services.get(a)!, services.get(b)!));

  const byName = groupBy(trips, ({ name }) => nameKey(name));
  const taken = new Set(byName.keys());
  return [...byName.values()].flatMap((namesakes) => {
    const runs = [...groupBy(namesakes.toSorted(byId), ticketsKey).values()]
      .flatMap((alike) => {
        const parts = partedByTime(alike, runTogether);
        return parts.map((part) => ({ trips: part.sort(byId), hasTwin: parts.length > 1 }));
      })
      .sort((a, b) => byId(a.trips[0]!, b.trips[0]!));
    const first = runs[0]!.trips[0]!.name;
    return runs.map((run, index) => {
      const name = index === 0 ? first : numberedName(first, (key) => taken.has(key));
      taken.add(nameKey(name));
      return { ...run, name };
    });
  });
}

/** Each trip joins the train nearest in time that has no other departure on its days. */
function partedByTime<T extends Trip>(trips: T[], runTogether: (a: Trip, b: Trip) => boolean): T[][] {
  const parts: T[][] = [];
  // The busiest service comes first, since it shows how many trains there are.
  const byService = [...groupBy(trips, ({ serviceId }) => serviceId).values()].sort(
    (a, b) => b.length - a.length,
  );
  for (const trip of byService.flat()) {
    const start = startOf(trip);
    const gap = ([first]: T[]): number => Math.abs(startOf(first!) - start);
    const [nearest] = parts
      .filter((part) => part.every((other) => startOf(other) === start || !runTogether(other, trip)))
      .sort((a, b) => gap(a) - gap(b));
    if (nearest) nearest.push(trip);
    else parts.push([trip]);
  }
  return parts;
}
