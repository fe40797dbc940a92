import { entryOf } from "@/lib/collections";
import type { SalesDay } from "@/lib/demand/history/sales-day";
import { InputError } from "@/lib/errors";
import { MAX_STOPS, type Stop, type Ticket } from "@/lib/rail/network/line";
import { compareNames, counted, quoted } from "@/lib/text";
import type { Reading } from "../records/read-records";
import { OpenPlacer } from "./plain-demand";
import { readDemand } from "./read-demand";

/** Every pair of the longest route, in both directions. */
const MAX_PAIRS = MAX_STOPS * (MAX_STOPS - 1);
/** A station is new if it would have had this many passengers on the days before its first. */
const MISSED_IF_NEW = 50;
const WIDTH = 4;

/** One train and class, day by day. */
export interface SalesSeries {
  train: string;
  className: string;
  stops: readonly Pick<Stop, "name">[];
  tickets: Ticket[];
  /** By segment, if the stops are in running order. */
  seats?: number[];
  /** Unpacked only when asked for, since most of a day's pairs sell nothing. */
  days: () => SalesDay[];
}

interface PackedDay {
  date: string;
  /** For each pair: its index, passengers, waiting list and sold-out flag. */
  entries: Float64Array;
}

interface PackedSeries extends Pick<SalesSeries, "train" | "className"> {
  days: PackedDay[];
}

/**
 * The sales before a date, by the names in a demand file alone. The stops are in no order, and the tickets are the
 * pairs that have a row before that date.
 */
export async function readSalesSeries(reading: Reading, before: string): Promise<SalesSeries[]> {
  const placer = new OpenPlacer();
  const packed = new Map<string, PackedSeries>();
  await readDemand(reading, placer.place, (days) => {
    for (const { train, classIndex, date, pairs } of days) {
      if (date === null) throw new InputError("the rows have no dates, and a forecast needs them");
      if (date >= before) continue;
      const entries = [...pairs].flatMap(([pair, { passengers, waitlisted, soldOut }]) => [
        pair,
        passengers,
        waitlisted,
        Number(soldOut),
      ]);
      entryOf(packed, `${train} ${classIndex}`, () => ({
        train: placer.trains.all[train]!,
        className: placer.classes.all[classIndex]!,
        days: [],
      })).days.push({ date, entries: Float64Array.from(entries) });
    }
  });

  return [...packed.values()]
    .map((series) => seriesOf(placer, series))
    .filter(({ tickets }) => tickets.length > 0)
    .sort((a, b) => compareNames(a.train, b.train) || compareNames(a.className, b.className));
}

function seriesOf(placer: OpenPlacer, { train, className, days }: PackedSeries): SalesSeries {
  days.sort((a, b) => a.date.localeCompare(b.date));
  const pairs = new Map<number, number>();
  for (const { entries } of days)
    for (let at = 0; at < entries.length; at += WIDTH)
      if (!pairs.has(entries[at]!)) pairs.set(entries[at]!, pairs.size);
  if (pairs.size > MAX_PAIRS)
    throw new InputError(
      `${train ? `train ${quoted(train)}` : "the file"} has more than the limit of ${counted(MAX_PAIRS, "pair")}`,
    );
  const stations = new Map<number, number>();
  const stopOf = (station: number): number => entryOf(stations, station, () => stations.size);
  const tickets = [...pairs.keys()].map((pair) => ({
    from: stopOf(placer.pairs[pair]![0]),
    to: stopOf(placer.pairs[pair]![1]),
  }));
  const stops = [...stations.keys()].map((station) => ({ name: placer.stations.all[station]! }));
  return {
    train,
    className,
    stops,
    tickets,
    days: () =>
      blankNewStops(
        stops.length,
        tickets,
        days.map((day) => unpack(day, pairs)),
      ),
  };
}

function unpack({ date, entries }: PackedDay, tickets: Map<number, number>): SalesDay {
  const day: SalesDay = { date, passengers: new Float64Array(tickets.size) };
  for (let at = 0; at < entries.length; at += WIDTH) {
    const ticket = tickets.get(entries[at]!)!;
    day.passengers[ticket] = entries[at + 1]!;
    if (entries[at + 2]) (day.waitlisted ??= new Float64Array(tickets.size))[ticket] = entries[at + 2]!;
    if (entries[at + 3]) (day.soldOut ??= new Uint8Array(tickets.size))[ticket] = 1;
  }
  return day;
}

/** A file does not say when a stop opened. A busy one with no sales on the first days was not yet served. */
export function blankNewStops(stopCount: number, tickets: readonly Ticket[], days: SalesDay[]): SalesDay[] {
  const stops = Array.from({ length: stopCount }, () => ({ opened: -1, passengers: 0, days: 0, last: -1 }));
  days.forEach(({ passengers }, day) => {
    tickets.forEach(({ from, to }, ticket) => {
      if (!passengers[ticket]) return;
      for (const stop of [stops[from]!, stops[to]!]) {
        if (stop.opened < 0) stop.opened = day;
        if (stop.last < day) stop.days += 1;
        stop.last = day;
        stop.passengers += passengers[ticket];
      }
    });
  });
  const openings = stops.map((stop) => {
    const since = days.length - stop.opened;
    // A stop that is used now and then, or once by a party, is not a new one.
    const isRegular = stop.days >= Math.max(2, 0.8 * since);
    return isRegular && (stop.passengers / since) * stop.opened >= MISSED_IF_NEW ? stop.opened : 0;
  });
  tickets.forEach(({ from, to }, ticket) => {
    for (let day = 0; day < Math.max(openings[from]!, openings[to]!); day++)
      days[day]!.passengers[ticket] = NaN;
  });
  return days;
}
