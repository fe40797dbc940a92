import fc from "fast-check";
import { verify } from "@/lib/claims/verify";
import { expectClose } from "../support/expect-close";
import { forAll } from "../support/property";
import { solveByEating } from "../support/solve";
import { PROBLEMS, PROBLEMS_WITH_SPEEDS, tolerances } from "./arbitrary-problems";
import { literalAllocation } from "./literal-rules";

describe.each(["cea", "cel", "cp"])("Theorem 2: %s by eating equals its literal definition", (rule) => {
  test.each(Object.keys(PROBLEMS))("with %s", (kind) => {
    forAll(PROBLEMS[kind], (problem) => {
      const { allocation, efficient } = solveByEating(problem, rule);
      expectClose(allocation, literalAllocation(rule, problem), tolerances(problem));
      expect(efficient).toBe(true);
    });
  });
});

describe("Theorem 1", () => {
  test("any speeds give a feasible, efficient allocation", () => {
    forAll(
      PROBLEMS_WITH_SPEEDS,
      (problem) => {
        const { allocation } = solveByEating(problem, "eating");
        expect(verify({ ...problem, allocation })).toMatchObject({ feasible: true, efficient: true });
      },
      300,
    );
  });

  // Built without the engine: packages take a random share of what they can, then in turn all that they can.
  function greedyAllocation({ capacities, packages, demands }, shares) {
    const left = [...capacities];
    const allocation = demands.map(() => 0);
    for (const round of [shares, shares.map(() => 1)]) {
      packages.forEach((amounts, p) => {
        const most = Math.min(
          demands[p] - allocation[p],
          ...amounts.map((amount, g) => (amount ? left[g] / amount : Infinity)),
        );
        const taken = Math.max(0, most) * round[p];
        allocation[p] += taken;
        amounts.forEach((amount, g) => (left[g] -= amount * taken));
      });
    }
    return allocation;
  }

  test("every efficient allocation is reproduced by its speeds", () => {
    const shares = fc.array(
      fc.nat(4).map((n) => n / 4),
      { minLength: 8, maxLength: 8 },
    );
    forAll(
      fc.tuple(fc.oneof(...Object.values(PROBLEMS)), shares),
      ([problem, firstShares]) => {
        const allocation = greedyAllocation(problem, firstShares);
        const { speeds } = verify({ ...problem, allocation });
        // The greedy allocation is itself rounded, in the last digits of the largest capacity.
        const rounding = 8 * Number.EPSILON * Math.max(...problem.capacities);
        const allowed = tolerances(problem).map((tolerance) => tolerance + rounding);
        expectClose(solveByEating({ ...problem, speeds }, "eating").allocation, allocation, allowed);
      },
      300,
    );
  });
});
