import { groupBy, indexesWhere } from "@/lib/collections";
import { spansOf, type Party, type Seating, type Span } from "./coach-groups";

/** In seats moved. Taking a seat that its party can spare moves none, but leaves that party less choice. */
const SPARE_SEAT_COST = 0.05;
/** A party that is put out of its seat may in turn put out others, and the more so the further it rides past this one. */
const OVERHANG_COST = 0.3;
const IDLE_COST = 0.001;

/**
 * Seats parties stop by stop as `seatAfresh` does, but leaves each in the places that it held. A party that needs more
 * takes those that put the fewest others out, and whoever is put out does the same on boarding.
 */
export function seatAgain(
  coachAt: readonly number[],
  parties: readonly Party[],
  random: () => number,
): Seating {
  const freeFrom = new Int32Array(coachAt.length);
  const seating: Seating = parties.map(() => []);
  const kept = parties.map(({ held }) => new Set(held));
  const holders = coachAt.map((): number[] => []);
  parties.forEach(({ held }, party) => held.forEach((place) => holders[place]!.push(party)));
  const spareOf = (party: number): number =>
    kept[party]!.size + seating[party]!.length - parties[party]!.count;

  function costOf(party: number, place: number): number {
    const { from, to } = parties[party]!;
    let cost = freeFrom[place] === from ? 0 : IDLE_COST;
    let isFollowed = false;
    for (const holder of holders[place]!) {
      const other = parties[holder]!;
      if (!kept[holder]!.has(place)) continue;
      if (other.from === to) isFollowed = true;
      if (other.from >= to) continue;
      cost += spareOf(holder) > 0 ? SPARE_SEAT_COST : 1 + (other.to > to ? OVERHANG_COST : 0);
    }
    return isFollowed ? cost : cost + IDLE_COST;
  }

  function take(party: number, place: number): void {
    const { to } = parties[party]!;
    freeFrom[place] = to;
    seating[party]!.push(place);
    for (const holder of holders[place]!) if (parties[holder]!.from < to) kept[holder]!.delete(place);
  }

  /** Takes one span of the cheapest places: beside its own if it can, and else the one that fits best. */
  function grow(party: number, vacant: readonly number[]): void {
    const own = new Set([...kept[party]!, ...seating[party]!]);
    const free = vacant.filter((place) => freeFrom[place]! <= parties[party]!.from && !own.has(place));
    const costs = free.map((place) => costOf(party, place));
    const least = costs.reduce((a, b) => Math.min(a, b)) + 1e-9;
    const need = -spareOf(party);
    const worth = ({ start, end }: Span): number =>
      Math.min(end - start, need) * (own.has(start - 1) || own.has(end) ? 3 : 1) * (1 + random()) -
      (end - start) / coachAt.length;
    const cheapest = free.filter((_, index) => costs[index]! <= least);
    const spans = spansOf(cheapest, coachAt);
    const worths = spans.map(worth);
    const { start, end } = spans[worths.indexOf(Math.max(...worths))]!;
    for (let step = 0; step < Math.min(need, end - start); step++) {
      const place = own.has(end) ? end - 1 - step : start + step;
      if (costOf(party, place) > least) return;
      take(party, place);
    }
  }

  const boarding = groupBy(parties.keys(), (party) => parties[party]!.from);
  for (const [stop, indexes] of [...boarding].sort(([a], [b]) => a - b)) {
    const vacant = indexesWhere(coachAt, (_, place) => freeFrom[place]! <= stop);
    const inTurn = indexes
      .map((party) => ({ party, rank: (parties[party]!.to - stop) * (1 + random()) }))
      .sort((a, b) => b.rank - a.rank)
      .map(({ party }) => party);
    for (;;) {
      const short = inTurn.find((party) => spareOf(party) < 0);
      if (short !== undefined) {
        grow(short, vacant);
        continue;
      }
      const next = inTurn.find((party) => kept[party]!.size > 0);
      if (next === undefined) break;
      // A party that has shrunk gives up its shortest spans.
      const places = spansOf([...kept[next]!], coachAt)
        .sort((a, b) => b.end - b.start - (a.end - a.start))
        .flatMap(({ start, end }) => Array.from({ length: end - start }, (_, step) => start + step));
      for (const place of places.slice(0, parties[next]!.count - seating[next]!.length)) take(next, place);
      kept[next]!.clear();
    }
  }
  return seating.map((places) => places.sort((a, b) => a - b));
}
