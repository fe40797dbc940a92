import fc from "fast-check";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { sum } from "@/lib/collections";
import { solve } from "@/lib/files/problems/stated-problem";
import { expectClose } from "../support/expect-close";
import { PAPER } from "../support/paper";
import { forAll, forAllAsync } from "../support/property";
import { solveByEating } from "../support/solve";
import { PROBLEMS, PROBLEMS_WITH_SPEEDS, tolerances } from "./arbitrary-problems";

const oneGood = (capacity, demands, rest) => ({
  capacities: [capacity],
  packages: demands.map(() => [1]),
  demands,
  ...rest,
});
const withValues = (problems) =>
  fc.tuple(problems, fc.array(fc.nat(9), { minLength: 8, maxLength: 8 })).map(([problem, digits]) => {
    const values = digits.slice(0, problem.demands.length);
    return {
      ...problem,
      fares: values,
      weights: values,
      outcomes: problem.demands.map((demand) => [demand / 3, demand / 2]),
    };
  });

test.each(RULE_IDS)("%s is feasible and efficient on any packages", (rule) =>
  forAllAsync(withValues(PROBLEMS_WITH_SPEEDS), async (problem) => {
    expect((await solve(problem, rule)).efficient).toBe(true);
  }),
);

test("on one good, the Talmud rule divides losses as it divides awards", () => {
  forAll(fc.tuple(fc.array(fc.nat(50), { minLength: 1 }), fc.nat(10)), ([demands, tenths]) => {
    const awardsOf = (capacity) => solveByEating(oneGood(capacity, demands), "talmud").allocation;
    const capacity = (sum(demands) * tenths) / 10;
    const losses = awardsOf(sum(demands) - capacity);
    expectClose(
      awardsOf(capacity),
      demands.map((demand, index) => demand - losses[index]),
    );
  });
});

test("equal weights give equal awards, and weights equal to demand give equal shares", () => {
  forAll(PROBLEMS["real amounts"], (problem) => {
    for (const [rule, weights] of [
      ["cea", problem.demands.map(() => 3)],
      ["cp", problem.demands],
    ])
      expectClose(
        solveByEating({ ...problem, weights }, "weighted").allocation,
        solveByEating(problem, rule).allocation,
        tolerances(problem),
      );
  });
});

test.each([
  ["talmud", oneGood(200, [100, 200, 300]), [50, 75, 75]],
  ["weighted", oneGood(100, [60, 90], { weights: [1, 3] }), [25, 75]],
  ["weighted", oneGood(100, [60, 90, 90], { weights: [1, 0, 0] }), [60, 20, 20]],
  ["long-first", oneGood(100, [60, 90], { priorities: [1, 2] }), [10, 90]],
  ["revenue", oneGood(100, [60, 90, 90], { fares: [1, 0, 0] }), [60, 20, 20]],
  ["balanced", oneGood(100, [60, 90], { fares: [1, 2], balancedShare: 0.4 }), [20, 80]],
])("%s on %j", async (rule, problem, allocation) => {
  expectClose((await solve(problem, rule)).allocation, allocation);
});

test("the fullest train on the paper's example leaves no seat empty", async () => {
  expect((await solve(PAPER, "max-load")).value).toBeCloseTo(3000, 9);
});

// Where magnitudes are mixed, a package can be worth too little of the total for the solver to see it.
const WITHIN_SOLVER_RANGE = Object.keys(PROBLEMS).filter((kind) => !kind.endsWith("together"));

test.each(WITHIN_SOLVER_RANGE)("bid prices prove the revenue optimum, with %s", (kind) =>
  forAllAsync(
    withValues(PROBLEMS[kind]),
    async (problem) => {
      const { capacities, packages, demands, fares } = problem;
      const { value, bidPrices } = await solve(problem, "revenue");
      const costOf = (amounts) => sum(amounts.map((amount, good) => amount * bidPrices[good]));
      // A gain of a few last digits on a huge demand is rounding error in the prices.
      const gains = packages.map((amounts, index) =>
        Math.max(0, fares[index] * (1 - 1e-12) - costOf(amounts)),
      );
      const bound = costOf(capacities) + sum(gains.map((gain, index) => gain * demands[index]));
      expect(Math.abs(bound - value)).toBeLessThanOrEqual(1e-8 * value);
    },
    100,
  ),
);

test.each([
  ["revenue", "fares"],
  ["balanced", "fares"],
  ["weighted", "weights"],
  ["eating", "speeds"],
])("%s asks for %s", async (rule, key) => {
  await expect(solve(PAPER, rule)).rejects.toThrow(`${key} is missing`);
});
