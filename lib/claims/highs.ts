import type { Highs } from "highs";

let solver: Promise<Highs> | undefined;

/** The HiGHS solver, which is loaded on first use. */
export function loadHighs(): Promise<Highs> {
  return (solver ??= import("highs").then(({ default: load }) => load()));
}
