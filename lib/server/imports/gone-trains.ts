import { groupBy } from "@/lib/collections";
import type { FeedTrain, Timetable } from "@/lib/files/gtfs/read-feed";
import { prefixed } from "@/lib/files/matching/prefixed";
import type { ImportOptions } from "@/lib/files/read-options";
import type { Calendar } from "@/lib/rail/network/calendar";
import { nameKey } from "@/lib/rail/network/name-key";
import { addDays } from "@/lib/service-date";
import type { TimetabledTrain } from "../network/timetables";
import { likeness } from "./match-feed-trains";

/**
 * The stored feed that this is a version of. GTFS gives a feed no id, and one agency may publish several, so it is the
 * one with which it has at least half of the smaller one's trains in common, or trains on the same routes.
 */
export function earlierFeed(
  trains: readonly FeedTrain[],
  stored: readonly TimetabledTrain[],
  matches: Map<FeedTrain, TimetabledTrain>,
  prefix: string,
): string | undefined {
  const successors = new Map([...matches].map(([train, old]) => [old, train]));
  const byRoute = groupBy(trains, ({ routeId }) => routeId);
  const isCarriedOn = (old: TimetabledTrain): boolean =>
    [successors.get(old), ...(byRoute.get(old.source!.routeId) ?? [])].some(
      (train) => train?.agency.name === old.source!.agency && likeness(train, old) > 0,
    );
  const running = stored.filter(({ source }) => source?.prefix === prefix && !source.isGone);
  return [...groupBy(running, ({ source }) => source!.feed)]
    .map(([feed, olds]) => ({ feed, size: olds.length, common: olds.filter(isCarriedOn).length }))
    .filter(({ size, common }) => common >= Math.min(size, trains.length) / 2)
    .sort((a, b) => b.common - a.common)[0]?.feed;
}

/** Tells whether a load would have had a train, were it still in the feed. */
export function withinChoice(
  { routes, unusedTripIds }: Timetable,
  options: ImportOptions,
): (train: TimetabledTrain) => boolean {
  const chosenRoutes = new Map(routes.map(({ id, isChosen }) => [id, isChosen]));
  const numbers =
    options.trips && new Set(options.trips.map((name) => nameKey(prefixed(name, options.prefix))));
  return ({ source }) =>
    source !== undefined &&
    !source.tripIds.some((id) => unusedTripIds.has(id)) &&
    (chosenRoutes.get(source.routeId) ?? !options.routes) &&
    (numbers?.has(nameKey(source.number)) ?? true);
}

/** A calendar with no departure on a date or after it. */
export function endedBefore(calendar: Calendar, date: string): Calendar {
  const last = addDays(date, -1);
  const exceptions = calendar.exceptions.filter((exception) => exception.date <= last);
  return (calendar.validFrom ?? last) > last
    ? { ...calendar, operatingDays: [], exceptions }
    : { ...calendar, validTo: (calendar.validTo ?? last) < last ? calendar.validTo : last, exceptions };
}
