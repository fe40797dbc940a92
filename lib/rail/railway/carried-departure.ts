import { entryOf } from "@/lib/collections";
import type { Stop, Ticket } from "../network/line";
import type { Timetable } from "../network/stop-times";
import { segmentLoads, ticketsOf } from "../network/tickets";

export interface RailwayStop extends Pick<Stop, "station" | "name" | "boarding" | "alighting"> {
  city?: string | null;
}

/** A departure as the whole railway sees it: who asks, and who is refused. All figures are whole passengers. */
export interface CarriedDeparture {
  train: string;
  className: string;
  date: string;
  stops: readonly RailwayStop[];
  timetable?: Timetable;
  /** By segment, those on sale. */
  seats: readonly number[];
  /** These two are by station pair. */
  demand: readonly number[];
  refused: readonly number[];
  /** What the planner's limits still let some of its station pairs sell. A closed pair has no room. */
  limits?: readonly { pairs: number[]; room: number }[];
  /** By segment, where sales are only likely: the free seats that can be counted on. */
  sureSeats?: readonly number[];
}

interface PairTable {
  pairs: Ticket[];
  /** The pair between two stop positions, or -1 if that ride is not sold. */
  pairAt: (from: number, to: number) => number;
}

const MOST_PATTERNS = 2000;
const byStops = new WeakMap<readonly RailwayStop[], PairTable>();
const byPattern = new Map<string, PairTable>();

/** Thousands of routes have only a few patterns of stops, so those share their lists. */
export function pairTableOf(stops: readonly RailwayStop[]): PairTable {
  let table = byStops.get(stops);
  if (table) return table;
  const stations = stops.map(({ station }) => station);
  const pattern = stops.map(({ station, boarding, alighting }) => [
    stations.indexOf(station),
    +boarding,
    +alighting,
  ]);
  if (byPattern.size >= MOST_PATTERNS) byPattern.clear();
  table = entryOf(byPattern, pattern.join(), () => {
    const [pairs, count] = [ticketsOf(stops), stops.length];
    const indexes = new Int32Array(count ** 2).fill(-1);
    pairs.forEach(({ from, to }, pair) => (indexes[from * count + to] = pair));
    return { pairs, pairAt: (from, to) => indexes[from * count + to]! };
  });
  byStops.set(stops, table);
  return table;
}

export const carriedOf = ({ demand, refused }: Pick<CarriedDeparture, "demand" | "refused">): number[] =>
  demand.map((count, pair) => count - refused[pair]!);

/** By segment, the passengers on board. */
export function loadsOf(departure: Pick<CarriedDeparture, "stops" | "demand" | "refused">): number[] {
  return segmentLoads(departure.stops.length - 1, pairTableOf(departure.stops).pairs, carriedOf(departure));
}

export function freeSeatsOf(departure: CarriedDeparture): number[] {
  return loadsOf(departure).map((load, segment) =>
    Math.max(0, Math.min(departure.seats[segment]! - load, departure.sureSeats?.[segment] ?? Infinity)),
  );
}

/** How many more the planner's limits let a station pair sell. */
export function roomUnderLimits({ limits = [] }: CarriedDeparture, pair: number): number {
  return Math.min(...limits.map(({ pairs, room }) => (pairs.includes(pair) ? room : Infinity)));
}

/** What stands for a station when trains are compared: its city, if it has one. */
export function placeOf({ station, city }: Pick<RailwayStop, "station" | "city">): string {
  return city ? `city ${city}` : station;
}

/** A segment counts as full from this share of its seats. A mean over likely days stays a little under all of them. */
export const FULL_SHARE = 0.97;
