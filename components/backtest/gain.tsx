import type { ReactNode } from "react";
import type { Interval, Scores } from "@/lib/demand/backtest/vocabulary";
import { fixed } from "../format";

export const signedPercent = (share: number): string =>
  `${share >= 0.0005 ? "+" : ""}${fixed(100 * share, 1)}%`;

export const gainInterval = ({ intervals }: Scores): string =>
  intervals.gain!.map(signedPercent).join(" to ");

/** The span that holds all these intervals, and zero. */
export function gainScale(rows: readonly Scores[]): Interval {
  const ends = rows.flatMap(({ intervals, gain }) => [gain, ...intervals.gain!]);
  return [ends.reduce((a, b) => Math.min(a, b), -0.005), ends.reduce((a, b) => Math.max(a, b), 0.005)];
}

/** A gain on first come as a figure, and as a dot on its interval. The upright line is first come. */
export function Gain({ scores, scale: [least, most] }: { scores: Scores; scale: Interval }): ReactNode {
  const [low, high] = scores.intervals.gain!;
  const at = (gain: number): string => `${4 + (92 * (gain - least)) / (most - least)}%`;
  const colour = low > 0 ? "var(--good)" : high < 0 ? "var(--bad)" : "var(--soft)";
  return (
    <span className="flex items-center justify-end gap-2">
      {signedPercent(scores.gain)}
      <svg
        role="img"
        aria-label={`95% interval: ${gainInterval(scores)}`}
        className="h-5 w-28 shrink-0 xl:w-40"
      >
        <title>{gainInterval(scores)}</title>
        <line x1={at(0)} x2={at(0)} y2="100%" stroke="var(--edge)" />
        <line x1={at(low)} x2={at(high)} y1="50%" y2="50%" stroke={colour} strokeWidth={2} />
        <circle cx={at(scores.gain)} cy="50%" r={3} fill={colour} />
      </svg>
    </span>
  );
}
