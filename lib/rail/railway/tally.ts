import { entryOf } from "@/lib/collections";
import { compareNames } from "@/lib/text";
import { pairTableOf, type CarriedDeparture, type RailwayStop } from "./carried-departure";
import type { Move } from "./moves";

export const COUNTS = ["demand", "carried", "refused", "couldMove", "leftBehind"] as const;
export type Counts = Record<(typeof COUNTS)[number], number>;

/** A station pair over all trains, or without a destination, a boarding station. */
export interface RailwayRow extends Counts {
  origin: RailwayStop;
  destination: RailwayStop | undefined;
  trains: number;
}

export const noCounts = (): Counts => ({ demand: 0, carried: 0, refused: 0, couldMove: 0, leftBehind: 0 });

export function addCounts(total: Counts, demand: number, refused: number, couldMove = 0): void {
  total.demand += demand;
  total.carried += demand - refused;
  total.refused += refused;
  total.couldMove += couldMove;
  total.leftBehind += refused - couldMove;
}

/** The row of each of a train's pairs, and that of each of its stops. */
interface TrainRows {
  pairs: RailwayRow[];
  stops: RailwayRow[];
}

interface StationRows {
  own: RailwayRow;
  byDestination: Map<string, RailwayRow>;
}

/** Adds up departures by station pair and by boarding station, over any number of days. All of a train's departures must have the same stops. */
export class RailwayTally {
  readonly total = noCounts();
  private readonly stations = new Map<string, StationRows>();
  private readonly trains = new Map<string, TrainRows>();

  add(departures: readonly CarriedDeparture[], moves: readonly Move<CarriedDeparture>[]): void {
    for (const departure of departures)
      departure.demand.forEach((demand, pair) => {
        if (demand > 0) this.count(departure, pair, demand, departure.refused[pair]!, 0);
      });
    for (const { departure, pair, people } of moves) this.count(departure, pair, 0, 0, people);
    // A train that nobody asks for still serves its stations.
    for (const departure of departures) this.rowsOf(departure);
  }

  /** Those that leave most behind come first. */
  rows(by: "pair" | "station", keeps: (row: RailwayRow) => boolean = () => true): RailwayRow[] {
    const byName = [...this.stations.values()].sort((a, b) =>
      compareNames(a.own.origin.name, b.own.origin.name),
    );
    return byName
      .flatMap(({ own, byDestination }) =>
        (by === "pair" ? [...byDestination.values()] : [own]).filter(keeps),
      )
      .sort((a, b) => b.leftBehind - a.leftBehind || b.refused - a.refused || b.demand - a.demand);
  }

  private count(
    departure: CarriedDeparture,
    pair: number,
    demand: number,
    refused: number,
    moved: number,
  ): void {
    const { pairs, stops } = this.rowsOf(departure);
    addCounts(this.total, demand, refused, moved);
    addCounts(pairs[pair]!, demand, refused, moved);
    addCounts(stops[pairTableOf(departure.stops).pairs[pair]!.from]!, demand, refused, moved);
  }

  private rowsOf({ train, stops }: CarriedDeparture): TrainRows {
    return this.trains.get(train) ?? this.enter(train, stops);
  }

  private enter(train: string, stops: readonly RailwayStop[]): TrainRows {
    const atStops: RailwayRow[] = [];
    const pairs = pairTableOf(stops).pairs.map(({ from, to }) => {
      const [origin, destination] = [stops[from]!, stops[to]!];
      const { own, byDestination } = entryOf(this.stations, origin.station, () => ({
        own: newRow(origin, undefined),
        byDestination: new Map<string, RailwayRow>(),
      }));
      atStops[from] = own;
      return entryOf(byDestination, destination.station, () => newRow(origin, destination));
    });
    for (const row of [...pairs, ...new Set(Object.values(atStops))]) row.trains += 1;
    const rows = { pairs, stops: atStops };
    this.trains.set(train, rows);
    return rows;
  }
}

function newRow(origin: RailwayStop, destination: RailwayStop | undefined): RailwayRow {
  return { origin, destination, trains: 0, demand: 0, carried: 0, refused: 0, couldMove: 0, leftBehind: 0 };
}
