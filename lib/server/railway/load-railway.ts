import { entryOf, zeros } from "@/lib/collections";
import type { Carriage, Comparison } from "@/lib/demand/standing/carriage";
import { fieldError } from "@/lib/errors";
import { timetableOf, type Timetable } from "@/lib/rail/network/stop-times";
import type { CarriedDeparture, RailwayStop } from "@/lib/rail/railway/carried-departure";
import { datesFrom, daysBetween } from "@/lib/service-date";
import { compareNames } from "@/lib/text";
import { select, type Snapshot } from "../db/database";
import { loadTimetabledTrains } from "../network/timetables";
import type { StoredTrain } from "../network/trains";
import { isOfItsTime } from "../standings/standing-row";

const MOST_DAYS = 62;

export interface Period {
  from: string;
  to: string;
  dates: string[];
}

export function periodOf(given: { from?: string; to?: string }, today: string, mostDays = MOST_DAYS): Period {
  const from = given.from ?? [today, given.to ?? today].sort()[0]!;
  const to = given.to ?? from;
  const count = daysBetween(from, to) + 1;
  if (count < 1) throw fieldError("to", "The last day is before the first.");
  if (count > mostDays) throw fieldError("to", `Choose at most ${mostDays} days.`);
  return { from, to, dates: datesFrom(from, count) };
}

export interface RailwayTrain extends Pick<
  StoredTrain,
  "id" | "name" | "revisionId" | "calendar" | "classes"
> {
  stops: readonly RailwayStop[];
  timetable: Timetable | undefined;
}

/** Every train, in order of name, with its times and its stations' cities. */
export async function loadRailway(store: Snapshot): Promise<RailwayTrain[]> {
  const grouped = await store.db.station.findMany({ where: { city: { not: null } } });
  const cities = new Map(grouped.map(({ id, city }) => [id, city]));
  const stopLists = new Map<number, RailwayStop[]>();
  return (await loadTimetabledTrains(store))
    .map(({ id, name, revisionId, calendar, classes, stops, times }) => ({
      id,
      name,
      revisionId,
      calendar,
      classes,
      stops: entryOf(stopLists, revisionId, () =>
        stops.map((stop) => ({ ...stop, city: cities.get(stop.station) })),
      ),
      timetable: timetableOf(stops, times),
    }))
    .sort((a, b) => compareNames(a.name, b.name));
}

export interface RailwayDeparture extends CarriedDeparture, Carriage {
  trainId: number;
  classId: number;
}

/** These trains' departures on a date, from their stored standings. One whose stops have changed since then waits for its next. */
export async function loadDay(
  store: Snapshot,
  trains: readonly RailwayTrain[],
  date: string,
): Promise<RailwayDeparture[]> {
  const rows = await select<{ classId: number; revisionId: number; carriage: Carriage }>(
    store,
    `SELECT "classId", "revisionId", carriage FROM "Standing"
     WHERE date = $1 AND "classId" = ANY($2) AND carriage IS NOT NULL AND ${isOfItsTime("$3")}`,
    [date, trains.flatMap(({ classes }) => classes.map(({ id }) => id)), store.clock.today],
  );
  const byClass = new Map(rows.map((row) => [row.classId, row]));
  const nobody = new Map<number, number[]>();
  return trains.flatMap(({ id: trainId, name: train, revisionId, classes, stops, timetable }) =>
    classes.flatMap(({ id: classId, name: className }) => {
      const row = byClass.get(classId);
      if (row?.revisionId !== revisionId) return [];
      const { demand, refused: listed } = row.carriage;
      const refused = listed.length > 0 ? listed : entryOf(nobody, demand.length, () => zeros(demand.length));
      return { ...row.carriage, refused, trainId, classId, train, className, date, stops, timetable };
    }),
  );
}

const COMPARISONS_AT_ONCE = 250;

/** For departures of one date. Comparisons are several times the size of all else, so only a few are held at a time. */
export async function* withComparisons(
  store: Snapshot,
  departures: readonly RailwayDeparture[],
): AsyncGenerator<[RailwayDeparture, Comparison]> {
  for (let start = 0; start < departures.length; start += COMPARISONS_AT_ONCE) {
    const byClass = new Map(
      departures.slice(start, start + COMPARISONS_AT_ONCE).map((own) => [own.classId, own]),
    );
    const rows = await select<{ classId: number; comparison: Comparison }>(
      store,
      `SELECT "classId", comparison FROM "Standing" WHERE date = $1 AND "classId" = ANY($2) ORDER BY 1`,
      [departures[0]!.date, [...byClass.keys()]],
    );
    for (const { classId, comparison } of rows) yield [byClass.get(classId)!, comparison];
  }
}
