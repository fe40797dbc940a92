import type { CSSProperties } from "react";

type Shade = CSSProperties & { background: string };

export interface Step {
  /** The step holds the values up to and including this one. */
  upTo: number;
  style: Shade;
}

const shade = (light: string, dark: string, isStrong = false): Shade => ({
  background: `light-dark(${light}, ${dark})`,
  color: isStrong ? "light-dark(#fff, #0b1220)" : "var(--ink)",
});

export const BLUES = [
  shade("#e1edfa", "#1d3149"),
  shade("#bcd7f3", "#22456e"),
  shade("#8dbbea", "#2a5d99"),
  shade("#2f74c0", "#6aa5e8", true),
  shade("#174a8b", "#b3d3f7", true),
];
export const ORANGES = [
  shade("#fdeedd", "#3d2c19"),
  shade("#fbd5ac", "#5c3b17"),
  shade("#f5b06c", "#85501a"),
  shade("#b85a0a", "#e8964a", true),
  shade("#823c04", "#f8c99b", true),
];
export const ZERO: Shade = { background: "var(--sunken)", color: "var(--soft)" };
export const REFUSED: Shade = { background: "var(--bad-tint)", color: "var(--bad)", fontWeight: 600 };

/** Steps for whole numbers from 1 to `most`. They widen, since a few large markets would otherwise pale the rest. */
export function countSteps(most: number, shades: readonly Shade[]): Step[] {
  return shades
    .map((style, index) => ({ style, upTo: Math.ceil(most * ((index + 1) / shades.length) ** 2) }))
    .filter(({ upTo }, index, all) => upTo > (all[index - 1]?.upTo ?? 0));
}

export const PERCENT_STEPS: Step[] = [25, 50, 75, 99, 100].map((upTo, index) => ({
  upTo,
  style: BLUES[index]!,
}));

export function shadeOf(steps: readonly Step[], value: number): Shade {
  return (steps.find(({ upTo }) => value <= upTo) ?? steps.at(-1)!).style;
}

export function stepLabels(
  steps: readonly Step[],
  before = "",
  after = "",
): { name: string; colour: string }[] {
  return steps.map(({ upTo, style }, index) => {
    const from = (steps[index - 1]?.upTo ?? 0) + 1;
    return {
      name: `${before}${from === upTo ? from : `${from} to ${before}${upTo}`}${after}`,
      colour: style.background,
    };
  });
}
