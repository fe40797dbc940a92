/** A good, with the packages that take some of it: one unit of `packages[i]` takes `amounts[i]`. */
export interface Good {
  capacity: number;
  packages: readonly number[];
  amounts: readonly number[];
}

/** A multidimensional claims problem (Xu and Liu 2025, section 2). Packages are known by their index. */
export interface Problem {
  goods: readonly Good[];
  demands: readonly number[];
}

/** The paper's notation: `packages[p][g]` is how much of good g one unit of package p takes. */
export interface MatrixProblem {
  capacities: readonly number[];
  packages: readonly (readonly number[])[];
  demands: readonly number[];
}

export function problemFromMatrix({ capacities, packages, demands }: MatrixProblem): Problem {
  const goods = capacities.map((capacity, good) => {
    const users = packages.flatMap((amounts, index) => (amounts[good]! > 0 ? [index] : []));
    return { capacity, packages: users, amounts: users.map((index) => packages[index]![good]!) };
  });
  return { goods, demands };
}

/** How much of a good an allocation takes. */
export function loadOf(good: Good, allocation: readonly number[]): number {
  return good.packages.reduce((load, index, use) => load + allocation[index]! * good.amounts[use]!, 0);
}
