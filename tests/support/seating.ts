import { zeros } from "@/lib/collections";
import { poolRuns } from "@/lib/rail/seating/pool-runs";

/** Coaches that run the whole route, of `size` seats but for the last. */
export function throughCoaches(seats, segmentCount, size = 80) {
  return Array.from({ length: Math.ceil(seats / size) }, (_, index) => ({
    name: String(index + 1),
    seats: Math.min(size, seats - index * size),
    from: 0,
    to: segmentCount,
  }));
}

/** The baseline: in running order, each passenger takes the lowest seat that is free for the whole way. */
export function lowestFreeSeat(coaches, rides) {
  const freeFrom = coaches.map(({ seats, from }) => zeros(seats).fill(from));
  const blocks = [];
  rides.forEach(({ from, to, count }, ride) => {
    let left = count;
    freeFrom.forEach((seats, coach) =>
      seats.forEach((free, seat) => {
        if (left === 0 || free > from || coaches[coach].to < to) return;
        [seats[seat], left] = [to, left - 1];
        const last = blocks.at(-1);
        if (last?.ride === ride && last.coach === coach && last.first + last.count === seat + 1)
          last.count += 1;
        else blocks.push({ ride, from, to, coach, first: seat + 1, count: 1 });
      }),
    );
  });
  return { coaches, rides, blocks, blocked: [] };
}

/** A chart's blocks as the seats that a later chart of the same rides should keep. */
export const heldIn = ({ coaches, blocks }) =>
  blocks.map((block) => ({ ...block, coach: coaches[block.coach].name }));

/** By ride, its seats as "coach seat". */
export function seatsByRide({ coaches, rides, blocks }) {
  const seats = rides.map(() => []);
  for (const { ride, coach, first, count } of blocks)
    for (let seat = first; seat < first + count; seat++) seats[ride].push(`${coaches[coach].name} ${seat}`);
  return seats;
}

/** Counted seat by seat, apart from the product's own count. */
export function movedBetween(earlier, later) {
  const [before, after] = [earlier, later].map(seatsByRide);
  return after.reduce((moved, seats, ride) => {
    const had = new Set(before[ride]);
    return moved + Math.min(had.size, seats.length) - seats.filter((seat) => had.has(seat)).length;
  }, 0);
}

/** The pool's seats that are free all the way between two stops. */
export function throughPool(runs, from, to) {
  return runs.reduce((total, run) => total + (run.from <= from && to <= run.to ? run.count : 0), 0);
}

/** The pool's seat-segments, and the number of runs of one seat that they lie in. */
export function poolOf(chart) {
  const runs = poolRuns(chart);
  return {
    segments: runs.reduce((total, { from, to, count }) => total + (to - from) * count, 0),
    runs: runs.reduce((total, { count }) => total + count, 0),
  };
}
