import { largest, sum } from "@/lib/collections";
import { seededRandom } from "@/lib/statistics/random";
import { spansOf, type Party, type Seating } from "./coach-groups";
import { seatAfresh } from "./seat-afresh";
import { seatAgain } from "./seat-again";

/** On real trains, four times as many sweeps save one block in a hundred. */
const SWEEPS = 4;

/**
 * The best of several sweeps along the route, from either end: the one that moves the fewest seats, and then the one
 * with the fewest blocks. The same parties always get the same seats.
 */
export function seatGroup(coachAt: readonly number[], parties: readonly Party[]): Seating {
  const last = largest(parties.map(({ to }) => to));
  const backwards = parties.map((party) => ({ ...party, from: last - party.to, to: last - party.from }));
  const sweep = parties.some(({ held }) => held.length > 0) ? seatAgain : seatAfresh;
  const held = parties.map((party) => new Set(party.held));
  let best = { seating: [] as Seating, kept: -1, blocks: 0 };
  for (let attempt = 0; attempt < SWEEPS; attempt++) {
    const seating = sweep(coachAt, attempt % 2 === 0 ? parties : backwards, seededRandom(attempt));
    const kept = sum(
      seating.map((places, party) => places.filter((place) => held[party]!.has(place)).length),
    );
    const blocks = sum(seating.map((places) => spansOf(places, coachAt).length));
    if (kept > best.kept || (kept === best.kept && blocks < best.blocks)) best = { seating, kept, blocks };
  }
  return best.seating;
}
