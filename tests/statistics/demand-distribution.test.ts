import { sum } from "@/lib/collections";
import { demandDistribution } from "@/lib/statistics/demand-distribution";
import { normalAbove, normalHazard } from "@/lib/statistics/normal";
import { expectNear } from "../support/sales";

test("equal mean and variance give Poisson chances", () => {
  const { atLeast } = demandDistribution(3, 3);
  expectNear([0, 1, 3].map(atLeast), [1, 1 - Math.exp(-3), 1 - 8.5 * Math.exp(-3)], 1e-12);
});

test("a variance of mean × (1 + mean) gives geometric chances", () => {
  expectNear([1, 5, 20].map(demandDistribution(4, 20).atLeast), [0.8, 0.8 ** 5, 0.8 ** 20], 1e-9);
});

test.each([
  [0.3, 0.5],
  [20, 60],
  [150, 200],
  [300, 40],
  [500, 90_000],
  [5000, 250_000],
])("the chances for mean %d and variance %d have that mean and variance", (mean, variance) => {
  const { atLeast } = demandDistribution(mean, variance);
  const tails = Array.from({ length: 20_000 }, (_, count) => atLeast(count + 1));
  const square = sum(tails.map((tail, count) => (2 * count + 1) * tail));
  expectNear([sum(tails), square - sum(tails) ** 2], [mean, variance], 0.01);
});

test.each([0.01, 0.1, 0.5, 0.9, 0.999])(
  "the %d quantile is the fewest seats that suffice so often",
  (chance) => {
    for (const [mean, variance] of [
      [0.2, 1],
      [12, 30],
      [400, 2000],
    ]) {
      const { atLeast, quantile } = demandDistribution(mean, variance);
      expect(1 - atLeast(quantile(chance) + 1)).toBeGreaterThanOrEqual(chance);
      expect(1 - atLeast(quantile(chance))).toBeLessThan(chance);
    }
  },
);

test("known demand has no range, and no demand needs no seats", () => {
  expect([0.1, 1].map(demandDistribution(7, 0).quantile)).toEqual([7, 7]);
  expect([2, 3, 4].map(demandDistribution(2.25, 0).atLeast)).toEqual([1, 0.25, 0]);
  expect(demandDistribution(0, 0).quantile(1)).toBe(0);
});

test("the normal tail holds far out", () => {
  expectNear([-1.959964, 0, 5].map(normalAbove), [0.975, 0.5, 2.866516e-7], 1e-6);
  expectNear(normalHazard(50), 50.019984, 1e-6);
});
