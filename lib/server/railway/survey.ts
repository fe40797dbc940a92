import { sum } from "@/lib/collections";
import { DAY_MINUTES } from "@/lib/rail/network/stop-times";
import { RoomFinder } from "@/lib/rail/railway/moves";
import { boardingSpan, daysInReach } from "@/lib/rail/railway/neighbours";
import { addCounts, noCounts, RailwayTally, type Counts } from "@/lib/rail/railway/tally";
import { addDays, daysBetween } from "@/lib/service-date";
import { select, type Snapshot } from "../db/database";
import {
  loadDay,
  withComparisons,
  type Period,
  type RailwayDeparture,
  type RailwayTrain,
} from "./load-railway";
import { WayTally } from "./way-tally";

/** A `Move`, without the departures that it would keep in memory. */
export interface KeptMove {
  classId: number;
  date: string;
  pair: number;
  toClassId: number;
  toDate: string;
  toPair: number;
  people: number;
}

/** The whole railway over a period. */
export interface Survey {
  tally: RailwayTally;
  ways: WayTally;
  days: (Counts & { date: string; departures: number })[];
  moves: KeptMove[];
  untimedTrains: Set<string>;
  beyondSeats: number;
  /** The cancelled departures that have ticket holders. */
  cancelled: number;
}

/** A screen asks for one survey several times, to sort, page and open its rows. */
let last: { key: string; survey: Promise<Survey> } | undefined;

export async function surveyOf(
  store: Snapshot,
  trains: readonly RailwayTrain[],
  period: Period,
  within: number,
): Promise<Survey> {
  const reach = daysInReach(trains, within);
  // Postgres gives each version of a row the id of the transaction that wrote it, so these change whenever the rows do.
  const stampOf = (rows: string): string =>
    `(SELECT concat(count(*), ' ', sum(xmin::text::bigint)) FROM ${rows})`;
  const tables = [
    `"Standing" WHERE date BETWEEN $1 AND $2`,
    `"Train"`,
    `"TrainClass"`,
    `"Route"`,
    `"Station"`,
  ];
  const [stamps] = await select(store, `SELECT ARRAY[${tables.map(stampOf).join()}]`, [
    addDays(period.from, -reach),
    addDays(period.to, reach),
  ]);
  const key = JSON.stringify([stamps, period.from, period.to, within, store.clock.today]);
  if (last?.key !== key) {
    const survey = surveyDays(store, trains, period, within, reach);
    last = { key, survey };
    survey.catch(() => (last = undefined));
  }
  return last.survey;
}

/** Only the days within reach of the one in hand are held, so a long period takes little more memory than a day. */
async function surveyDays(
  store: Snapshot,
  trains: readonly RailwayTrain[],
  { from, to, dates }: Period,
  within: number,
  reach: number,
): Promise<Survey> {
  const survey: Survey = {
    tally: new RailwayTally(),
    ways: new WayTally(),
    days: [],
    moves: [],
    untimedTrains: new Set(),
    beyondSeats: 0,
    cancelled: 0,
  };
  const finder = new RoomFinder<RailwayDeparture>(within);
  const held = new Map<string, RailwayDeparture[]>();
  const trainsOn = (date: string): readonly RailwayTrain[] =>
    date < from || date > to
      ? overlapping(trains, daysBetween(date < from ? from : to, date), within)
      : trains;
  for (const date of dates) {
    held.delete(addDays(date, -reach - 1));
    for (let offset = -reach; offset <= reach; offset++) {
      const day = addDays(date, offset);
      if (!held.has(day)) held.set(day, await loadDay(store, trainsOn(day), day));
    }
    const own = held.get(date)!;
    const others = [...held].flatMap(([day, departures]) => (day === date ? [] : departures));
    const moves = await finder.movesFor(own, others);
    survey.tally.add(own, moves);
    const day = { date, departures: own.length, ...noCounts() };
    for await (const [departure, comparison] of withComparisons(store, own)) {
      survey.ways.add(departure, comparison);
      addCounts(day, sum(departure.demand), sum(departure.refused));
      survey.beyondSeats += departure.beyondSeats ?? 0;
      if (departure.isCancelled) survey.cancelled += 1;
      if (!departure.timetable) survey.untimedTrains.add(departure.train);
    }
    for (const { departure, pair, to: neighbour, people } of moves) {
      addCounts(day, 0, 0, people);
      const { classId: toClassId, date: toDate } = neighbour.departure;
      survey.moves.push({
        classId: departure.classId,
        date,
        pair,
        toClassId,
        toDate,
        toPair: neighbour.pair,
        people,
      });
    }
    survey.days.push(day);
  }
  return survey;
}

/** The trains that, so many days later, take on passengers within a window of when any train does today. */
function overlapping(trains: readonly RailwayTrain[], days: number, within: number): RailwayTrain[] {
  const [first, latest] = boardingSpan(trains);
  const shift = days * DAY_MINUTES;
  return trains.filter(
    ({ timetable }) =>
      timetable &&
      timetable.departures[0]! + shift <= latest + within &&
      timetable.departures.at(-2)! + shift >= first - within,
  );
}
