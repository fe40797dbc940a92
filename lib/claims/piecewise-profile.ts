import { lastPassing } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { knotsFrom, type SpeedProfile } from "./speed-profile";

/** A constant speed, from the end of the piece before (or time 0) until this time. */
export interface SpeedPiece {
  until: number;
  speed: number;
}

/** Typed speeds such as 333.333333 may miss their demand by this share; they are scaled to meet it. */
const TYPING_TOLERANCE = 1e-6;

/** Any piecewise-constant speeds, one list of pieces a package. The speed is 0 after a list's last piece. */
export function piecewiseProfile(
  demands: readonly number[],
  speeds: readonly (readonly SpeedPiece[])[],
): SpeedProfile {
  const curves = speeds.map((pieces, index) => cumulativeCurve(pieces, demands[index]!, `speeds[${index}]`));
  const times = knotsFrom([1, ...speeds.flat().map((piece) => piece.until)]);
  return {
    lastKnot: times.length - 1,
    timeAt: (knot) => times[knot]!,
    eatenBy: (index, knot) => curves[index]!(times[knot]!),
  };
}

function cumulativeCurve(
  pieces: readonly SpeedPiece[],
  demand: number,
  place: string,
): (time: number) => number {
  const starts = [0];
  const eaten = [0];
  pieces.forEach(({ until, speed }, index) => {
    if (until < starts[index]! || until > 1) {
      throw new InputError(`${place}[${index}].until is ${until}, but must lie from ${starts[index]} to 1`);
    }
    eaten.push(eaten[index]! + speed * (until - starts[index]!));
    starts.push(until);
  });
  const total = eaten.at(-1)!;
  if (Math.abs(total - demand) > TYPING_TOLERANCE * demand) {
    throw new InputError(`${place} eats ${total} by time 1, but must eat the package's demand of ${demand}`);
  }
  const scale = total === 0 ? 0 : demand / total;
  return (time) => {
    const piece = lastPassing(0, pieces.length, (index) => starts[index]! <= time);
    if (eaten[piece] === total) return demand;
    return Math.min(demand, scale * (eaten[piece]! + pieces[piece]!.speed * (time - starts[piece]!)));
  };
}
