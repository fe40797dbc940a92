import { randomUUID } from "node:crypto";
import { unique } from "@/lib/collections";
import type { FeedTrain, Timetable } from "@/lib/files/gtfs/read-feed";
import { numberedName } from "@/lib/files/gtfs/runs";
import type { ImportOptions } from "@/lib/files/read-options";
import { EVERY_DAY } from "@/lib/rail/network/calendar";
import { nameKey } from "@/lib/rail/network/name-key";
import { counted, listed, listedFew, quoted } from "@/lib/text";
import type { Transaction } from "../db/database";
import type { Change } from "../import-log/report";
import { loadTimetabledTrains, type TimetabledTrain } from "../network/timetables";
import { earlierFeed, endedBefore, withinChoice } from "./gone-trains";
import { goneWithoutSource } from "./gone-without-source";
import { matchFeedTrains } from "./match-feed-trains";
import { storeFeedFares } from "./store-feed-fares";
import { storeTrains, type TrainToStore } from "./store-trains";

const NAMES_SHOWN = 30;

/** Stores a feed's trains and fares. Trains of an earlier version keep their identity, or stop running if they have gone. */
export async function storeFeed(
  tx: Transaction,
  importId: number,
  timetable: Timetable,
  options: ImportOptions,
  notes: Set<string>,
): Promise<Change[]> {
  const { trains, currency, firstDay } = timetable;
  const prefix = options.prefix ?? "";
  const stored = await loadTimetabledTrains(tx);
  const matches = matchFeedTrains(timetable, stored, prefix);
  const feed = earlierFeed(trains, stored, matches, prefix) ?? randomUUID();
  const names = namesOf(trains, stored, matches);
  const present = trains.map((train): TrainToStore => {
    const { agency, routeId, tripIds, number, isNumbered, stops, classes, times } = train;
    const [old, name] = [matches.get(train), names.get(train)!];
    const given = old?.source && old.source.name !== old.name ? old.source.name : name;
    const place = { feed, prefix, agency: agency.name, routeId, tripIds };
    return {
      id: old?.id,
      name,
      stops,
      classes,
      times,
      calendar: train.calendar ?? (old?.source?.isGone ? EVERY_DAY : undefined),
      source: {
        ...place,
        number,
        isNumbered,
        name: given,
        currency: currency || (old?.source?.currency ?? ""),
        isGone: false,
      },
    };
  });

  const matched = new Set(matches.values());
  const others = stored.filter((old) => !matched.has(old));
  const end = firstDay !== undefined && firstDay < tx.clock.today ? firstDay : tx.clock.today;
  const gone = [
    ...others
      .filter(({ source }) => source?.feed === feed && !source.isGone)
      .filter(withinChoice(timetable, options)),
    ...(options.routes || options.trips
      ? []
      : await goneWithoutSource(tx, timetable, stored, matches, present[0]!.source!)),
  ].map((old) => ({
    ...old,
    calendar: endedBefore(old.calendar, end),
    source: { ...old.source!, isGone: true },
  }));
  if (gone.length > 0)
    notes.add(
      `The feed no longer has ${counted(gone.length, "train")}, which will stop running, with any plans in force withdrawn and the history kept: ${listedFew(
        gone.map(({ name }) => quoted(name)),
        NAMES_SHOWN,
      )}.`,
    );
  const currencies = unique(stored.flatMap(({ source }) => source?.currency || [])).filter(
    (other) => other !== currency,
  );
  if (currency && currencies.length > 0)
    notes.add(
      `These fares are in ${currency}, but earlier feeds gave fares in ${listed(currencies)}. Fares are never converted, so revenue must not be added up across them.`,
    );

  const change = await storeTrains(tx, importId, [...present, ...gone], notes);
  const foreign = others.filter(({ source }) => source && source.feed !== feed);
  return [change, await storeFeedFares(tx, importId, timetable, names, foreign)];
}

/** A train keeps its name, unless the feed has renumbered it and the planner has not named it. */
function namesOf(
  trains: readonly FeedTrain[],
  stored: readonly TimetabledTrain[],
  matches: Map<FeedTrain, TimetabledTrain>,
): Map<FeedTrain, string> {
  const taken = new Set(stored.map(({ name }) => nameKey(name)));
  const numbers = new Set(trains.map(({ number }) => nameKey(number)));
  return new Map(
    trains.map((train) => {
      const old = matches.get(train);
      const isRenumbered =
        old?.source?.name === old?.name &&
        nameKey(old?.source?.number ?? "") !== nameKey(train.number) &&
        nameKey(old?.name ?? "") !== nameKey(train.name);
      if (old && !isRenumbered) return [train, old.name];
      const name = taken.has(nameKey(train.name))
        ? numberedName(train.number, (key) => taken.has(key) || numbers.has(key))
        : train.name;
      taken.add(nameKey(name));
      return [train, name];
    }),
  );
}
