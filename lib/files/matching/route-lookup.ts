import { unique } from "@/lib/collections";
import type { Stop } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { memoize } from "../records/memoize";
import type { Station, StationBook } from "./station-book";
import { StationIndex } from "./station-index";

/** Finds a route's tickets by the names of their stations. */
export class RouteLookup {
  readonly stations: Station[];
  readonly index: StationIndex<Station>;
  /** Places in `stations`. */
  readonly find: (text: string) => number[];
  /** By origin and destination place; -1 where nothing is sold. */
  private readonly tickets: Int32Array;

  constructor(
    private readonly stops: readonly Stop[],
    book: StationBook,
  ) {
    const ids = unique(stops.map((stop) => stop.station));
    this.stations = ids.map((id) => book.get(id));
    this.index = new StationIndex(this.stations);
    this.find = memoize((text) => this.index.find(text).map((station) => ids.indexOf(station.id)));
    const places = stops.map((stop) => ids.indexOf(stop.station));
    this.tickets = new Int32Array(ids.length ** 2).fill(-1);
    ticketsOf(stops).forEach(
      ({ from, to }, ticket) => (this.tickets[places[from]! * ids.length + places[to]!] = ticket),
    );
  }

  ticketBetween(origin: number, destination: number): number {
    return this.tickets[origin * this.stations.length + destination]!;
  }

  runsAgainst(origin: number, destination: number): boolean {
    const calls = this.stops.map((stop) => stop.station);
    return calls.indexOf(this.stations[origin]!.id) > calls.lastIndexOf(this.stations[destination]!.id);
  }
}
