import { entryOf, groupBy } from "@/lib/collections";
import { carryLoads } from "@/lib/rail/network/carry-seats";
import { pairName, stationsOf, type Stop, type Ticket } from "@/lib/rail/network/line";
import { segmentLoads, stationPair, ticketsOf } from "@/lib/rail/network/tickets";
import { ticketCarrier, type TicketCarrier } from "../network/revisions";

/** A station pair that the train no longer sells, on the stops that it was sold on. */
export interface FormerRide extends Ticket {
  revisionId: number;
  stops: readonly Stop[];
}

/** Numbers all that a class may have sold: first today's station pairs, in their order, and then any that are gone. */
export class Rides {
  readonly pairs: Ticket[];
  readonly former: FormerRide[] = [];
  private readonly formerIndexes = new Map<string, number>();
  private readonly revisions = new Map<number, { stops: readonly Stop[]; carrier: TicketCarrier }>();

  constructor(readonly stops: readonly Stop[]) {
    this.pairs = ticketsOf(stops);
  }

  get count(): number {
    return this.pairs.length + this.former.length;
  }

  knows(revisionId: number): boolean {
    return this.revisions.has(revisionId);
  }

  learn(revisionId: number, stops: readonly Stop[]): void {
    entryOf(this.revisions, revisionId, () => ({ stops, carrier: ticketCarrier(stops, this.stops) }));
  }

  /** The number of the ride between two positions in a revision that it has learned. */
  numberOf(revisionId: number, from: number, to: number): number {
    const { stops, carrier } = this.revisions.get(revisionId)!;
    const ticket = carrier(from, to);
    if (ticket >= 0) return ticket;
    const key = stationPair(stops, { from, to });
    return (
      this.pairs.length +
      entryOf(this.formerIndexes, key, () => this.former.push({ revisionId, stops, from, to }) - 1)
    );
  }

  /** Undefined for one of today's pairs. */
  formerRide(ride: number): FormerRide | undefined {
    return this.former[ride - this.pairs.length];
  }

  nameOf(ride: number): string {
    const former = this.formerRide(ride);
    return former ? pairName(former.stops, former) : pairName(this.stops, this.pairs[ride]!);
  }

  /** The seats that an amount of each ride takes on today's segments. */
  loadsOf(amounts: readonly number[]): number[] {
    const loads = segmentLoads(this.stops.length - 1, this.pairs, amounts);
    for (const [stops, own] of groupBy(this.former.keys(), (index) => this.former[index]!.stops)) {
      const onOldStops = segmentLoads(stops.length - 1, this.former, amounts.slice(this.pairs.length), own);
      carryLoads(stationsOf(stops), onOldStops, stationsOf(this.stops)).forEach(
        (load, segment) => (loads[segment]! += load),
      );
    }
    return loads;
  }
}
