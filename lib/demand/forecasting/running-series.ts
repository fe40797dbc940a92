import { copyFloats, newFloats, quotients } from "@/lib/typed-arrays";
import { scatterAt } from "./dispersion";
import { newEvidence, type Evidence } from "./pooled-ratios";
import { clamped } from "./train-level";

/** The level that a figure is judged against halves its memory in 10 departures, and the scatter in 120. */
const LEVEL_DECAY = 0.5 ** (1 / 10);
const SCATTER_DECAY = 0.5 ** (1 / 120);
/** A weekday's pattern halves its memory in 26 days of its kind. */
const WEEKDAY_DECAY = 0.5 ** (1 / 26);
/** A figure is cut at this many deviations from what was expected. */
const ODD = 1.5;
/** A miss counts towards the scatter up to this many deviations. */
const WILD = 2.5;
/** So that a series of zeros can still be surprised, its scatter is never taken at a mean under this. */
const LEAST_MEAN = 0.25;

/** Each array is by series. */
export interface Pattern {
  /** By weekday: its figures against the level of their time. */
  weekdays: Evidence[];
  /** The variance of a figure about its forecast is this times `scatterAt` its mean. */
  dispersion: Float64Array;
}

/** Follows the level, weekdays and scatter of several series, a day at a time. */
export class RunningSeries {
  private readonly weekdays: Evidence[];
  /** The level is the first over the second. */
  private readonly passengers: Float64Array;
  private readonly factors: Float64Array;
  /** So is the dispersion, which starts at 1 with the weight of one day. */
  private readonly squares: Float64Array;
  private readonly counts: Float64Array;

  constructor(size: number) {
    this.weekdays = Array.from({ length: 7 }, () => newEvidence(size));
    this.passengers = newFloats(size);
    this.factors = newFloats(size);
    this.squares = newFloats(size).fill(1);
    this.counts = newFloats(size).fill(1);
  }

  /** Learns from a day's figures, and returns them with the odd ones cut. `doubt` is the variance of corrected ones. */
  add(figures: Float64Array, weekday: number, doubt?: Float64Array): Float64Array {
    const { passengers, factors, squares, counts } = this;
    const { observed, expected, noise } = this.weekdays[weekday]!;
    const cut = copyFloats(figures);
    for (let at = 0; at < cut.length; at++) {
      let figure = cut[at]!;
      if (Number.isNaN(figure)) continue;
      const seen = observed[at]!;
      const usual = expected[at]!;
      const sum = passengers[at]!;
      const weight = factors[at]!;
      // One passenger more on each side keeps the ratio of two tiny sums in bounds.
      const factor = (seen + 1) / (usual + 1);
      if (weight > 0) {
        const level = sum / weight;
        const mean = level * factor;
        const scatter = scatterAt(mean > LEAST_MEAN ? mean : LEAST_MEAN);
        const variance = (scatter * squares[at]!) / counts[at]!;
        // The first figure of a weekday has nothing to be odd against.
        if (usual > 0) {
          let gap = figure - mean;
          if (gap * gap > ODD * ODD * variance) {
            const deviation = Math.sqrt(variance) + 1;
            cut[at] = figure = mean + clamped(gap, ODD * deviation);
            gap = clamped(gap, WILD * deviation);
          }
          squares[at] = SCATTER_DECAY * squares[at]! + (gap * gap + (doubt ? doubt[at]! : 0)) / scatter;
          counts[at] = SCATTER_DECAY * counts[at]! + 1;
        }
        observed[at] = WEEKDAY_DECAY * seen + figure;
        expected[at] = WEEKDAY_DECAY * usual + level;
        noise[at] = WEEKDAY_DECAY * WEEKDAY_DECAY * noise[at]! + variance;
      }
      passengers[at] = LEVEL_DECAY * sum + figure;
      factors[at] = LEVEL_DECAY * weight + factor;
    }
    return cut;
  }

  /** A copy, which later days leave alone. */
  pattern(): Pattern {
    return {
      weekdays: this.weekdays.map(({ observed, expected, noise }) => ({
        observed: copyFloats(observed),
        expected: copyFloats(expected),
        noise: copyFloats(noise),
      })),
      dispersion: quotients(this.squares, this.counts),
    };
  }
}
