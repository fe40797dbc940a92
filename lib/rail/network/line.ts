/** A call at a station. Stops are known by position, since a train can call at one station twice. */
export interface Stop {
  /** Equal for two calls at one station. */
  station: string;
  name: string;
  code: string | null;
  /** Its station's earlier names and codes, if it has had any. Settings may still use them. */
  formerNames?: string[];
  /** Distance from a fixed point on the line; it may rise or fall along the route. */
  km: number | null;
  boarding: boolean;
  alighting: boolean;
}

/** A part of a ticket's demand, with its own price or seller. */
export interface Bucket {
  name: string;
  /** Of the ticket's demand, and of its fare. */
  share: number;
  price: number;
  /** It books this many times as far ahead as its ticket does. */
  lead: number;
  /** Its place among the ticket's nested buckets, from 1 for the dearest. Null if it stands apart. */
  nest: number | null;
}

/** A ride between two stop positions. It takes a seat on segments `from` to `to - 1`. */
export interface Ticket {
  from: number;
  to: number;
  /** A ride that has buckets is listed once for each, side by side. To the rules, each is a ticket like any other. */
  bucket?: Bucket;
}

export const MAX_STOPS = 300;
export const MAX_SEATS = 1_000_000;
export const MAX_PASSENGERS = 1_000_000_000;

export function ticketName(stops: readonly Pick<Stop, "name">[], { from, to, bucket }: Ticket): string {
  return `${stops[from]!.name} → ${stops[to]!.name}${bucket ? ` · ${bucket.name}` : ""}`;
}

/** Without its bucket. */
export function pairName(stops: readonly Pick<Stop, "name">[], { from, to }: Ticket): string {
  return ticketName(stops, { from, to });
}

/** Track is written with a dash, and a ticket with an arrow. */
export function stretchLabel(stops: readonly Stop[], { from, to }: Ticket): string {
  return `${stops[from]!.name}–${stops[to]!.name}`;
}

export function segmentName(stops: readonly Stop[], segment: number): string {
  return stretchLabel(stops, { from: segment, to: segment + 1 });
}

export function distanceKm(stops: readonly Stop[], { from, to }: Ticket): number | null {
  const [start, end] = [stops[from]!.km, stops[to]!.km];
  return start === null || end === null ? null : Math.abs(end - start);
}

export function stationsOf(stops: readonly Pick<Stop, "station">[]): string[] {
  return stops.map(({ station }) => station);
}

/** Whether two stop lists have the same segments and tickets, whatever their names and distances. */
export function sellAlike(a: readonly Stop[], b: readonly Stop[]): boolean {
  return (
    a.length === b.length &&
    a.every((stop, position) =>
      (["station", "boarding", "alighting"] as const).every((key) => stop[key] === b[position]![key]),
    )
  );
}
