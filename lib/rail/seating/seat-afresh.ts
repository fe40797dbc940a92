import { groupBy, zeros } from "@/lib/collections";
import { spansOf, type Party, type Seating, type Span } from "./coach-groups";
import { seatsIn } from "./seat-chart";

/** Part of a span that is given to a party. */
interface Piece {
  party: number;
  count: number;
  to: number;
}

interface Gap extends Span {
  room: number;
  pieces: Piece[];
  /** The stops at which the seats on either side come free. */
  before: number;
  after: number;
}

/** In seats of a worse fit: what it is worth to sit beside others who alight at the same stop. */
const SAME_STOP_WORTH = 4;

/**
 * Seats parties stop by stop, in coaches that all run the whole way and have room on every segment. Everyone then gets
 * a through seat, whichever free seats are chosen. `random` varies the choices that are nearly as good.
 *
 * Those who board take the seats that came free last. So the pool's seats are left alone for as long as possible:
 * between any two stops, as many are free all the way as are free on the fullest segment between them.
 */
export function seatAfresh(
  coachAt: readonly number[],
  parties: readonly Party[],
  random: () => number,
): Seating {
  const freeFrom = new Int32Array(coachAt.length);
  const seating: Seating = parties.map(() => []);
  const boarding = groupBy(parties.keys(), (party) => parties[party]!.from);
  for (const [stop, indexes] of [...boarding].sort(([a], [b]) => a - b)) {
    const pieces = indexes.map((party) => ({ party, count: parties[party]!.count, to: parties[party]!.to }));
    const neighbour = (place: number, inside: number): number =>
      coachAt[place] === coachAt[inside] ? freeFrom[place]! : NaN;
    const gaps = spansOf(placesToFill(coachAt, freeFrom, stop, seatsIn(pieces)), coachAt).map(
      ({ start, end }): Gap => ({
        start,
        end,
        room: end - start,
        pieces: [],
        before: neighbour(start - 1, start),
        after: neighbour(end, start),
      }),
    );
    pack(pieces, gaps, random);
    for (const gap of gaps) {
      const { start, pieces: inOrder } = arranged(gap, random);
      let place = start;
      for (const { party, count, to } of inOrder)
        for (const end = place + count; place < end; place++) {
          freeFrom[place] = to;
          seating[party]!.push(place);
        }
    }
  }
  return seating;
}

/** The places that came free last. There are more than are needed only if all came free at one stop. */
function placesToFill(
  coachAt: readonly number[],
  freeFrom: Int32Array,
  stop: number,
  need: number,
): number[] {
  const freedAt = zeros(stop + 1);
  for (const from of freeFrom) if (from <= stop) freedAt[from]! += 1;
  let [earliest, lacking] = [stop, need];
  while (freedAt[earliest]! < lacking) lacking -= freedAt[earliest--]!;

  const [later, oldest]: [number[], number[]] = [[], []];
  for (let place = 0; place < freeFrom.length; place++) {
    if (freeFrom[place] === earliest) oldest.push(place);
    else if (freeFrom[place]! > earliest && freeFrom[place]! <= stop) later.push(place);
  }
  if (later.length === 0) return oldest;

  // Of the oldest, those that lengthen a span of the others go first, and then the longest spans.
  const isLater = (place: number, inside: number): boolean =>
    coachAt[place] === coachAt[inside] && freeFrom[place]! > earliest && freeFrom[place]! <= stop;
  const worth = ({ start, end }: Span): number =>
    Math.min(end - start, lacking) * (1 + Number(isLater(start - 1, start)) + Number(isLater(end, start))) -
    (end - start) / freeFrom.length;
  const spans = spansOf(oldest, coachAt);
  while (lacking > 0) {
    const best = spans.reduce((a, b) => (worth(b) > worth(a) ? b : a));
    const { start, end } = spans.splice(spans.indexOf(best), 1)[0]!;
    const count = Math.min(lacking, end - start);
    const first = isLater(end, start) ? end - count : start;
    for (let place = first; place < first + count; place++) later.push(place);
    lacking -= count;
  }
  return later.sort((a, b) => a - b);
}

/** The largest party first, into the gap that it fits best. One that fits none fills the largest gap, and waits again. */
function pack(pieces: Piece[], gaps: Gap[], random: () => number): void {
  const waiting = pieces.sort((a, b) => a.count - b.count || a.to - b.to);
  for (let piece = waiting.pop(); piece; piece = waiting.pop()) {
    const { count, to } = piece;
    let [best, leastCost] = [gaps[0]!, Infinity];
    for (const gap of gaps) {
      if (gap.room === 0) continue;
      const spare = gap.room - count;
      const fillsUp =
        waiting.some((other) => other.count === spare) || gaps.some(({ room }) => room === -spare);
      const isBeside = gap.before === to || gap.after === to;
      const misfit = spare === 0 ? 0 : SAME_STOP_WORTH + (fillsUp ? 0 : Math.abs(spare));
      const cost = (spare < 0 ? 1e6 : 0) + (misfit + (isBeside ? 0 : SAME_STOP_WORTH)) * (1 + random());
      if (cost < leastCost) [best, leastCost] = [gap, cost];
    }
    const taken = Math.min(count, best.room);
    best.pieces.push({ ...piece, count: taken });
    best.room -= taken;
    if (taken === count) continue;
    const rest = { ...piece, count: count - taken };
    waiting.splice(waiting.findLastIndex((other) => other.count <= rest.count) + 1, 0, rest);
  }
}

/** A gap's pieces in order of their stops, turned so that seats which come free together lie together. */
function arranged(
  { start, room, pieces, before, after }: Gap,
  random: () => number,
): { start: number; pieces: Piece[] } {
  const side = ({ to }: Piece): number => (to === before ? -1 : to === after ? 1 : 0);
  const isFalling = after > before === random() < 0.25;
  pieces.sort((a, b) => side(a) - side(b) || (isFalling ? b.to - a.to : a.to - b.to) || a.party - b.party);
  const keepsToEnd = room > 0 && pieces.length > 0 && side(pieces.at(-1)!) > 0 && side(pieces[0]!) >= 0;
  return { start: keepsToEnd ? start + room : start, pieces };
}
