import { groupBy, indexesWhere, sum, sumOver } from "@/lib/collections";
import { freeSeatsOf, pairTableOf, roomUnderLimits } from "@/lib/rail/railway/carried-departure";
import { addCounts, noCounts } from "@/lib/rail/railway/tally";
import { pageOf } from "@/lib/schemas/common";
import { servingSchema } from "@/lib/schemas/railway";
import { servingResult, type RoomOnTrain } from "@/lib/schemas/results/railway";
import type { Snapshot } from "../db/database";
import { query } from "../operation/operation";
import { loadDay, type RailwayDeparture, type RailwayTrain } from "./load-railway";
import { openNetwork, type OpenNetwork } from "./open-network";
import type { KeptMove } from "./survey";

/** Some journeys: from a station to another, or to any. */
interface Journeys {
  origin: string;
  destination?: string;
}

export interface Serving {
  departure: RailwayDeparture;
  /** Its station pairs among the journeys, in running order. */
  pairs: number[];
}

function pairsAmong({ stops }: Pick<RailwayTrain, "stops">, { origin, destination }: Journeys): number[] {
  if (!stops.some(({ station }) => station === origin)) return [];
  return indexesWhere(
    pairTableOf(stops).pairs,
    ({ from, to }) => stops[from]!.station === origin && (!destination || stops[to]!.station === destination),
  );
}

/** The period's departures that sell some journeys, day by day. */
export async function* servingDays(
  store: Snapshot,
  { trains, dates }: OpenNetwork,
  journeys: Journeys,
): AsyncGenerator<Serving> {
  const pairsOf = new Map(trains.map((train) => [train.id, pairsAmong(train, journeys)]));
  const selling = trains.filter(({ id }) => pairsOf.get(id)!.length > 0);
  for (const date of dates)
    for (const departure of await loadDay(store, selling, date))
      yield { departure, pairs: pairsOf.get(departure.trainId)! };
}

/** The room that is found for those who are refused some journeys. */
export function movesFrom({ trains, survey }: OpenNetwork, journeys: Journeys): KeptMove[] {
  const pairsOf = new Map(
    trains.flatMap((train) => {
      const pairs = new Set(pairsAmong(train, journeys));
      return train.classes.map(({ id }) => [id, pairs] as const);
    }),
  );
  return survey.moves.filter(({ classId, pair }) => pairsOf.get(classId)!.has(pair));
}

const peopleIn = (moves: readonly KeptMove[] = []): number => sum(moves.map(({ people }) => people));

/** A line for each group of moves onto one class, the most people first. Its date and stations are those of the largest move. */
export function roomByTrain({ trains }: OpenNetwork, groups: Map<unknown, KeptMove[]>): RoomOnTrain[] {
  const classes = new Map(
    trains.flatMap((train) => train.classes.map(({ id, name }) => [id, { train, name }] as const)),
  );
  return [...groups.values()]
    .map((moves) => {
      const { toClassId, toPair, toDate } = moves.toSorted((a, b) => b.people - a.people)[0]!;
      const { train, name } = classes.get(toClassId)!;
      const { from, to } = pairTableOf(train.stops).pairs[toPair]!;
      return {
        trainId: train.id,
        train: train.name,
        class: name,
        date: toDate,
        leaves: train.timetable?.departures[from] ?? null,
        from: train.stops[from]!.name,
        to: train.stops[to]!.name,
        people: peopleIn(moves),
      };
    })
    .sort((a, b) => b.people - a.people);
}

export const listServing = query({
  summary:
    "List the departures that serve a station pair or a boarding station, in order of time, with their refusals and free seats",
  heavy: "computation",
  input: servingSchema,
  result: servingResult,
  async run({ origin, destination, page, pageSize, ...input }, tx) {
    const network = await openNetwork(tx, input);
    const moves = movesFrom(network, { origin, destination });
    const given = groupBy(moves, ({ classId, date }) => `${classId} ${date}`);
    const taken = groupBy(moves, ({ toClassId, toDate }) => `${toClassId} ${toDate}`);
    const items = [];
    for await (const { departure, pairs } of servingDays(tx, network, { origin, destination })) {
      const { trainId, train, className, classId, date, stops, timetable, demand, refused } = departure;
      const { from, to } = pairTableOf(stops).pairs[pairs[0]!]!;
      const counts = noCounts();
      addCounts(
        counts,
        sumOver(pairs, demand),
        sumOver(pairs, refused),
        peopleIn(given.get(`${classId} ${date}`)),
      );
      const allowed = Math.max(...pairs.map((pair) => roomUnderLimits(departure, pair)));
      const free = Math.min(...freeSeatsOf(departure).slice(from, to));
      items.push({
        trainId,
        train,
        class: className,
        date,
        leaves: timetable?.departures[from] ?? null,
        arrives: (destination ? timetable?.arrivals[to] : undefined) ?? null,
        ...counts,
        freeSeats: Math.min(allowed, free),
        isLimited: allowed < free,
        couldTake: peopleIn(taken.get(`${classId} ${date}`)),
      });
      taken.delete(`${classId} ${date}`);
    }
    const LAST = Number.MAX_SAFE_INTEGER;
    items.sort((a, b) => a.date.localeCompare(b.date) || (a.leaves ?? LAST) - (b.leaves ?? LAST));
    return { ...pageOf(items, { page, pageSize }), elsewhere: roomByTrain(network, taken) };
  },
});
