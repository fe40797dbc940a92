import { entryOf, groupBy } from "@/lib/collections";
import { freeSeatsOf, pairTableOf, type CarriedDeparture } from "./carried-departure";
import { Neighbours, type Neighbour } from "./neighbours";
import { fillSeats, roomFor, type Option, type Want } from "./seat-flow";

/** Refused passengers of a departure's station pair for whom a neighbour has room. */
export interface Move<Departure> {
  departure: Departure;
  pair: number;
  to: Neighbour<Departure>;
  people: number;
}

interface Refusal<Departure> extends Want {
  departure: Departure;
  pair: number;
}

type Offer<Departure> = Option & { want: Refusal<Departure>; neighbour: Neighbour<Departure> };

/** What a departure can still take. */
interface Room {
  free: number[];
  limitsByPair: Map<number, Want[]>;
}

const NO_LIMITS: readonly Want[] = [];

function roomOn(departure: CarriedDeparture): Room {
  const limitsByPair = new Map<number, Want[]>();
  for (const { pairs, room } of departure.limits ?? []) {
    const limit = { people: room };
    for (const pair of pairs) entryOf(limitsByPair, pair, () => []).push(limit);
  }
  return { free: freeSeatsOf(departure), limitsByPair };
}

/** These keep a trunk with hundreds of trains an hour within time and memory. Beyond them, somewhat more could move than is found. */
const MOST_NEIGHBOURS = 40;
const MOST_OPTIONS_AT_ONCE = 20_000;

/** Finds room for refused passengers, one day after another. A seat that it has given away stays taken. */
export class RoomFinder<Departure extends CarriedDeparture> {
  private readonly rooms = new WeakMap<Departure, Room>();

  constructor(private readonly windowMinutes: number) {}

  /** For the refusals of `own`. `others` are of the days around, and only lend their seats. */
  async movesFor(own: readonly Departure[], others: readonly Departure[] = []): Promise<Move<Departure>[]> {
    const refusals = own.flatMap((departure) =>
      departure.refused.flatMap((people, pair) => (people > 0 ? { departure, pair, people } : [])),
    );
    if (refusals.length === 0) return [];
    const neighbours = new Neighbours([...own, ...others], this.windowMinutes);
    const moves: Move<Departure>[] = [];
    let offers: Offer<Departure>[] = [];
    async function fill(): Promise<void> {
      (await fillSeats(offers)).forEach((people, index) => {
        const { want, neighbour } = offers[index]!;
        if (people > 0) moves.push({ departure: want.departure, pair: want.pair, to: neighbour, people });
      });
      offers = [];
    }
    for (const part of this.partsOf(refusals, neighbours)) {
      for (const refusal of part)
        if (offers.push(...this.offersFor(refusal, neighbours)) > MOST_OPTIONS_AT_ONCE) await fill();
      await fill();
    }
    return moves;
  }

  private offersFor(want: Refusal<Departure>, neighbours: Neighbours<Departure>): Offer<Departure>[] {
    const offers: Offer<Departure>[] = [];
    for (const neighbour of neighbours.of(want.departure, want.pair)) {
      const { departure, pair, change } = neighbour;
      if (!this.rooms.has(departure)) this.rooms.set(departure, roomOn(departure));
      const { free, limitsByPair } = this.rooms.get(departure)!;
      const { from, to } = pairTableOf(departure.stops).pairs[pair]!;
      const offer = { want, free, limits: limitsByPair.get(pair) ?? NO_LIMITS, from, to, change, neighbour };
      if (roomFor(offer) > 0 && offers.push(offer) === MOST_NEIGHBOURS) break;
    }
    return offers;
  }

  /** Groups of refusals that share no neighbour, and so can be solved apart. Those with no neighbour are left out. */
  private partsOf(
    refusals: readonly Refusal<Departure>[],
    neighbours: Neighbours<Departure>,
  ): Refusal<Departure>[][] {
    const joinedTo = new Map<Departure, Departure>();
    function rootOf(departure: Departure): Departure {
      let root = departure;
      while (joinedTo.has(root)) root = joinedTo.get(root)!;
      if (root !== departure) joinedTo.set(departure, root);
      return root;
    }
    const nearest = new Map<Refusal<Departure>, Departure>();
    for (const refusal of refusals) {
      const [first, ...rest] = this.offersFor(refusal, neighbours).map(
        ({ neighbour }) => neighbour.departure,
      );
      if (!first) continue;
      nearest.set(refusal, first);
      for (const other of rest)
        if (rootOf(other) !== rootOf(first)) joinedTo.set(rootOf(other), rootOf(first));
    }
    return [...groupBy(nearest.keys(), (refusal) => rootOf(nearest.get(refusal)!)).values()];
  }
}
