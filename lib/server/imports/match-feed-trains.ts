import { groupBy } from "@/lib/collections";
import type { FeedTrain, Timetable } from "@/lib/files/gtfs/read-feed";
import { sellAlike, stationsOf } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import type { TrainSpec } from "@/lib/rail/network/train";
import type { TimetabledTrain } from "../network/timetables";

type Key<Train> = (train: Train) => string | undefined;

/** A train whose stops have changed is still itself while it keeps this share of them. */
export const LEAST_LIKENESS = 0.5;

export const stopsKey = ({ stops }: TrainSpec): string => stationsOf(stops).join();
const startOf = ({ times }: TrainSpec): number | undefined => times?.[0]?.minutes;
const daysOf = ({ calendar }: TrainSpec): string | undefined => calendar?.operatingDays.join();
const sharesTrip = (train: FeedTrain, { source }: TimetabledTrain): boolean =>
  source?.tripIds.some((id) => train.tripIds.includes(id)) ?? false;

/** A train that no feed has claimed, such as one from release 0.1.0, has only its name to go by. */
export function storedNumber({ name, source }: TimetabledTrain): string {
  return source?.number ?? name.replace(/ \(\d+\)$/, "");
}

const numberKeyOf = (train: TimetabledTrain): string => nameKey(storedNumber(train));

/** The share of their stations that two trains have in common, or 0 unless they pass two of them the same way. */
export function likeness(a: TrainSpec, b: TrainSpec): number {
  const [ours, theirs] = [new Set(stationsOf(a.stops)), [...new Set(stationsOf(b.stops))]];
  const places = [...ours].map((station) => theirs.indexOf(station)).filter((place) => place >= 0);
  return places.length < 2 || places[0]! > places.at(-1)!
    ? 0
    : places.length / (ours.size + theirs.length - places.length);
}

/** The lower the likelier, each figure settling the ties of those before it. */
function differences(train: FeedTrain, old: TimetabledTrain): number[] {
  return [
    -likeness(train, old),
    Number(!sellAlike(train.stops, old.stops)),
    Math.abs((startOf(train) ?? NaN) - (startOf(old) ?? NaN)) || 0,
    Number(daysOf(train) !== daysOf(old)),
    Number(!sharesTrip(train, old)),
    Number(nameKey(train.name) !== nameKey(old.name)),
  ];
}

/** The stored train that each of a feed's trains is, where there is one. The surest matches are made first. */
export function matchFeedTrains(
  { trains, unusedTripIds }: Timetable,
  stored: readonly TimetabledTrain[],
  prefix: string,
): Map<FeedTrain, TimetabledTrain> {
  const matches = new Map<FeedTrain, TimetabledTrain>();
  const free = new Set(stored);
  function pairUp(
    keyOf: Key<FeedTrain>,
    storedKeyOf: Key<TimetabledTrain>,
    fits: (train: FeedTrain, old: TimetabledTrain) => boolean = () => true,
  ): void {
    const olds = groupBy(free, storedKeyOf);
    olds.delete(undefined);
    const pairs = trains
      .filter((train) => !matches.has(train))
      .flatMap((train) =>
        (olds.get(keyOf(train)) ?? [])
          .filter((old) => fits(train, old))
          .map((old) => ({ train, old, costs: differences(train, old) })),
      )
      .sort((a, b) => a.costs.map((cost, index) => cost - b.costs[index]!).find(Boolean) ?? 0);
    for (const { train, old } of pairs) if (!matches.has(train) && free.delete(old)) matches.set(train, old);
  }
  const numberOf = ({ number }: FeedTrain): string => nameKey(number);
  const isOwn = ({ agency }: FeedTrain, { source }: TimetabledTrain): boolean =>
    source?.prefix === prefix && source.agency === agency.name;
  // A train whose trips were only left out of this load is still in the feed.
  const isLeftOut = (train: FeedTrain, old: TimetabledTrain): boolean =>
    isOwn(train, old) && !sharesTrip(train, old) && old.source!.tripIds.some((id) => unusedTripIds.has(id));

  const exactly = (train: TrainSpec): string => `${stopsKey(train)} ${startOf(train)} ${daysOf(train)}`;
  pairUp(
    (train) => `${numberOf(train)} ${exactly(train)}`,
    (old) => `${numberKeyOf(old)} ${exactly(old)}`,
  );
  pairUp(
    (train) => `${numberOf(train)} ${stopsKey(train)}`,
    (old) => `${numberKeyOf(old)} ${stopsKey(old)}`,
    (train, old) => !isLeftOut(train, old),
  );
  pairUp(
    numberOf,
    numberKeyOf,
    (train, old) => !old.source?.isGone && !isLeftOut(train, old) && likeness(train, old) >= LEAST_LIKENESS,
  );
  // Some feeds make new trip ids for each version, and a planner may take the names from elsewhere than before.
  pairUp(
    exactly,
    (old) => (old.source && startOf(old) !== undefined ? exactly(old) : undefined),
    (train, old) =>
      isOwn(train, old) && !isLeftOut(train, old) && !(train.isNumbered && old.source!.isNumbered),
  );
  pairUp(
    stopsKey,
    (old) => old.source && stopsKey(old),
    (train, old) =>
      isOwn(train, old) &&
      sharesTrip(train, old) &&
      (startOf(train) === startOf(old) || !old.source!.isNumbered),
  );
  // As with any file, a train takes the place of the one with its name, unless that is another of this feed's.
  const [namesakes, storedNamesakes] = [groupBy(trains, numberOf), groupBy(stored, numberKeyOf)];
  pairUp(
    ({ name }) => nameKey(name),
    ({ name }) => nameKey(name),
    (train, old) =>
      !isOwn(train, old) ||
      (!isLeftOut(train, old) &&
        numberKeyOf(old) === numberOf(train) &&
        namesakes.get(numberOf(train))!.length === 1 &&
        storedNamesakes.get(numberOf(train))!.length === 1),
  );
  return matches;
}
