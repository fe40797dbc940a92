/**
 * An uncertain demand is a staircase: the next `amount` units are wanted with this `chance`. A package's chances
 * never rise, and its amounts add up to its claim.
 */
export interface DemandStep {
  amount: number;
  chance: number;
}

/** The steps of equally likely outcomes, up to a claim. 10 or 30 with a claim of 25 is 10 for sure, and 15 by half. */
export function stepsFromOutcomes(outcomes: readonly number[], claim: number): DemandStep[] {
  const levels = [...outcomes.toSorted((a, b) => a - b), claim].map((level) => Math.min(level, claim));
  return levels
    .map((level, rank) => ({ amount: level - (levels[rank - 1] ?? 0), chance: 1 - rank / outcomes.length }))
    .filter(({ amount }) => amount > 0);
}

/** How much of an award is wanted, on average. */
export function expectedUse(steps: readonly DemandStep[], award: number): number {
  let [left, used] = [award, 0];
  for (const { amount, chance } of steps) {
    used += Math.max(0, Math.min(amount, left)) * chance;
    left -= amount;
  }
  return used;
}
