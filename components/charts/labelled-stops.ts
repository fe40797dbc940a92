/** The stops that get a label when labels must be `gap` stops apart: the termini, then those favoured, then any. */
export function labelledStops(count: number, gap: number, favoured: readonly number[]): Set<number> {
  const chosen = new Set([0, count - 1]);
  for (const position of [...favoured, ...Array.from({ length: count }, (_, index) => index)]) {
    if ([...chosen].every((other) => Math.abs(other - position) >= gap)) chosen.add(position);
  }
  return chosen;
}
