import { entryOf, groupBy, lastPassing } from "@/lib/collections";
import { daysBetween } from "@/lib/service-date";
import { nameKey } from "../network/name-key";
import { DAY_MINUTES } from "../network/stop-times";
import { pairTableOf, placeOf, type CarriedDeparture, type RailwayStop } from "./carried-departure";

export const USUAL_WINDOW_MINUTES = 120;
export const LONGEST_WINDOW_MINUTES = DAY_MINUTES;

export const NO_TIMES_NOTE = "A train with no times is taken as a neighbour of every train on its date.";

/** Another departure that offers a journey, and its station pair for that. */
export interface Neighbour<Departure> {
  departure: Departure;
  pair: number;
  /** In minutes: how much earlier or later it leaves, or how much later it arrives, whichever is more. */
  change: number;
}

/** A departure taking on passengers at one of its stops. */
interface Call<Departure> {
  departure: Departure;
  position: number;
  /** In minutes from a fixed day: when its date begins, and when it leaves this stop. */
  midnight: number;
  leaves: number;
}

interface CallsAtPlace<Departure> {
  /** In order of time. */
  timed: Call<Departure>[];
  untimed: Call<Departure>[];
}

/**
 * Finds, for a departure's station pair, the others that sell it in the same class, leave at most a window earlier or later, and arrive
 * at most that window later. Where either has no times, it is enough that they share a date.
 */
export class Neighbours<Departure extends CarriedDeparture> {
  private readonly calls = new Map<string, CallsAtPlace<Departure>>();
  private readonly facts = new Map<Departure, { classKey: string; midnight: number }>();
  private readonly positions = new Map<readonly RailwayStop[], Map<string, number[]>>();

  constructor(
    departures: Iterable<Departure>,
    private readonly windowMinutes: number,
  ) {
    for (const departure of departures) {
      const { stops, timetable, className, date } = departure;
      const [classKey, midnight] = [nameKey(className), daysBetween("2000-01-01", date) * DAY_MINUTES];
      this.facts.set(departure, { classKey, midnight });
      stops.slice(0, -1).forEach((stop, position) => {
        if (!stop.boarding) return;
        const here = entryOf(this.calls, `${classKey}\t${placeOf(stop)}`, () => ({ timed: [], untimed: [] }));
        const leaves = midnight + (timetable?.departures[position] ?? 0);
        (timetable ? here.timed : here.untimed).push({ departure, position, midnight, leaves });
      });
    }
    for (const { timed } of this.calls.values()) timed.sort((a, b) => a.leaves - b.leaves);
  }

  /** Those that leave closest in time come first. The departure must be one of those that this was made with. */
  *of(departure: Departure, pair: number): Generator<Neighbour<Departure>> {
    const { stops, timetable } = departure;
    const { from, to } = pairTableOf(stops).pairs[pair]!;
    const [origin, destination] = [stops[from]!, stops[to]!];
    const { classKey, midnight } = this.facts.get(departure)!;
    const [leaves, arrives] = [
      midnight + (timetable?.departures[from] ?? 0),
      midnight + (timetable?.arrivals[to] ?? 0),
    ];
    const [start, end] = [placeOf(origin), placeOf(destination)];
    const { timed, untimed } = this.calls.get(`${classKey}\t${start}`)!;
    const sameDate = (timetable ? untimed : [...timed, ...untimed]).filter(
      (call) => call.midnight === midnight,
    );

    for (const calls of [timetable ? this.nearestFirst(timed, leaves) : [], sameDate])
      for (const call of calls) {
        const other = call.departure;
        if (other === departure) continue;
        for (const position of this.positionsOf(other.stops).get(end) ?? []) {
          const otherPair = pairTableOf(other.stops).pairAt(call.position, position);
          if (otherPair < 0) continue;
          // Within one city, the stations themselves are the journey.
          if (
            start === end &&
            (other.stops[call.position]!.station !== origin.station ||
              other.stops[position]!.station !== destination.station)
          )
            continue;
          const change =
            timetable && other.timetable
              ? Math.max(
                  Math.abs(call.leaves - leaves),
                  call.midnight + other.timetable.arrivals[position]! - arrives,
                )
              : this.windowMinutes;
          if (change <= this.windowMinutes) yield { departure: other, pair: otherPair, change };
        }
      }
  }

  private *nearestFirst(calls: readonly Call<Departure>[], leaves: number): Generator<Call<Departure>> {
    let later = lastPassing(0, calls.length, (count) => calls[count - 1]!.leaves < leaves);
    let earlier = later - 1;
    for (;;) {
      const before = leaves - (calls[earlier]?.leaves ?? -Infinity);
      const after = (calls[later]?.leaves ?? Infinity) - leaves;
      if (Math.min(before, after) > this.windowMinutes) return;
      yield calls[before < after ? earlier-- : later++]!;
    }
  }

  private positionsOf(stops: readonly RailwayStop[]): Map<string, number[]> {
    return entryOf(this.positions, stops, () =>
      groupBy(stops.keys(), (position) => placeOf(stops[position]!)),
    );
  }
}

type Timed = Pick<CarriedDeparture, "timetable">;

/** The earliest and the latest time at which any of these trains leaves a stop. The first is the greater if none has times. */
export function boardingSpan(trains: readonly Timed[]): [first: number, last: number] {
  let [first, last] = [Infinity, -Infinity];
  for (const { timetable } of trains) {
    const ends = timetable ? [timetable.departures[0]!, timetable.departures.at(-2)!] : [];
    [first, last] = [Math.min(first, ...ends), Math.max(last, ...ends)];
  }
  return [first, last];
}

/** The days before or after their own on which these trains can have a neighbour. */
export function daysInReach(trains: readonly Timed[], windowMinutes: number): number {
  const [first, last] = boardingSpan(trains);
  return first > last ? 0 : Math.floor((last - first + windowMinutes) / DAY_MINUTES);
}
