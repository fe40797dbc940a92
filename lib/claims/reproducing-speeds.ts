import type { SpeedPiece } from "./piecewise-profile";

/**
 * Speeds under which eating ends at a given efficient allocation (Theorem 1, necessity). Each package eats its
 * allocation by half time. Any that wants more then meets a good that is already full.
 */
export function reproducingSpeeds(demands: readonly number[], allocation: readonly number[]): SpeedPiece[][] {
  return demands.map((demand, index) => {
    const amount = Math.min(demand, Math.max(0, allocation[index]!));
    return [
      { until: 0.5, speed: 2 * amount },
      { until: 1, speed: 2 * (demand - amount) },
    ];
  });
}
