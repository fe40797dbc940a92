import { indexesWhere, zeros } from "@/lib/collections";

/**
 * A multidimensional claims problem (Xu and Liu 2025, section 2). Goods and packages are known by their index.
 * The packages are told by functions, so that a problem with structure can add up its loads quickly.
 */
export interface Problem {
  capacities: readonly number[];
  demands: readonly number[];
  /** How much of a good one unit of a package takes. */
  amountOf(packageIndex: number, good: number): number;
  /** How much of each good an allocation takes, counting only the packages listed, if any are. */
  loadsOf(allocation: ArrayLike<number>, packages?: readonly number[]): number[];
}

/** The paper's notation: `packages[p][g]` is how much of good g one unit of package p takes. */
export interface MatrixProblem {
  capacities: readonly number[];
  packages: readonly (readonly number[])[];
  demands: readonly number[];
}

export function problemFromMatrix({ capacities, packages, demands }: MatrixProblem): Problem {
  const goodsOf = packages.map((amounts) => indexesWhere(amounts, (amount) => amount > 0));
  return {
    capacities,
    demands,
    amountOf: (index, good) => packages[index]![good]!,
    // Only non-negative terms are added, so a good of 1e-6 stays accurate beside one of 1e9.
    loadsOf(allocation, counted = [...demands.keys()]) {
      const loads = zeros(capacities.length);
      for (const index of counted)
        for (const good of goodsOf[index]!) loads[good]! += allocation[index]! * packages[index]![good]!;
      return loads;
    },
  };
}

export function takesAny(problem: Problem, packageIndex: number, goods: readonly number[]): boolean {
  for (let place = 0; place < goods.length; place++)
    if (problem.amountOf(packageIndex, goods[place]!) > 0) return true;
  return false;
}

/** How far a package could grow, up to `most`, in what is spare of each good. */
export function roomFor(
  problem: Problem,
  packageIndex: number,
  spare: readonly number[],
  most: number,
): number {
  let room = most;
  for (let good = 0; good < spare.length && room > 0; good++) {
    const amount = problem.amountOf(packageIndex, good);
    if (amount > 0) room = Math.min(room, spare[good]! / amount);
  }
  return room;
}
