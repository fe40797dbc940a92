import { entryOf, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { quoted } from "@/lib/text";
import { isFormerName } from "./former-names";
import type { Stop, Ticket } from "./line";
import { nameKey } from "./name-key";

/** A station's id, code or name. Settings never hold positions, so they can be used on any train. */
export type StationRef = string;

/** Seats on the segments between two stations. An end that is left out is the end of the route. */
export interface StretchSeats {
  from?: StationRef;
  to?: StationRef;
  seats: number;
}

/** The `Stop.station` that a reference means, or undefined if the train does not call there. */
export type StationFinder = (reference: StationRef) => string | undefined;

export function stationFinder(stops: readonly Stop[]): StationFinder {
  const found = new Map<StationRef, string | undefined>(stops.map(({ station }) => [station, station]));
  function search(reference: StationRef): string | undefined {
    const key = nameKey(reference);
    const matching = stops.filter(
      ({ name, code }) => nameKey(name) === key || (code && nameKey(code) === key),
    );
    const renamed = stops.filter((stop) => isFormerName(stop, reference));
    const [station, rival] = unique((matching.length > 0 ? matching : renamed).map((stop) => stop.station));
    if (rival) throw new InputError(`${quoted(reference)} could be more than one station. Use its code`);
    return station;
  }
  return (reference) => entryOf(found, reference, () => search(reference));
}

/** The stops at the ends of a stretch: the shortest ride between its stations, as for a ticket. */
export function stretchOf(
  stops: readonly Stop[],
  { from, to }: Omit<StretchSeats, "seats">,
): Ticket | undefined {
  const find = stationFinder(stops);
  const [origin, destination] = [from && find(from), to && find(to)];
  let start = from === undefined ? 0 : undefined;
  let shortest: Ticket | undefined;
  stops.forEach(({ station }, position) => {
    const isEnd = to === undefined ? position === stops.length - 1 : station === destination;
    if (
      isEnd &&
      start !== undefined &&
      start < position &&
      (!shortest || position - start < shortest.to - shortest.from)
    )
      shortest = { from: start, to: position };
    if (station === origin) start = position;
  });
  return shortest;
}

export function stretchName({ from, to }: Omit<StretchSeats, "seats">): string {
  return `from ${from === undefined ? "the first stop" : quoted(from)} to ${to === undefined ? "the last stop" : quoted(to)}`;
}
