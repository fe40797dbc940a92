import { verify } from "@/lib/claims/verify";
import { PAPER } from "../support/paper";

test("names the packages that could grow, and by how much", () => {
  expect(verify({ ...PAPER, allocation: [400, 100, 200, 100, 550, 250] })).toEqual({
    feasible: true,
    efficient: false,
    improvable: [0, 1],
    headroom: [50, 50],
    violations: [],
    speeds: null,
  });
});

test("names every breach of an allocation that is not feasible", () => {
  expect(verify({ ...PAPER, allocation: [451, -1, 450, 0, 100, 500] })).toMatchObject({
    feasible: false,
    efficient: false,
    speeds: null,
    violations: [
      { kind: "above-demand", package: 0, by: 1 },
      { kind: "negative", package: 1, by: 1 },
      { kind: "above-capacity", good: 2, by: 50 },
    ],
  });
});

test.each([
  [1e-6, 1e-9],
  [1e9, 1],
])("sees slack and excess on a capacity of %f", (capacity, gap) => {
  const problem = { capacities: [capacity], packages: [[1]], demands: [2 * capacity] };
  expect(verify({ ...problem, allocation: [capacity - gap] }).improvable).toEqual([0]);
  expect(verify({ ...problem, allocation: [capacity + gap] }).feasible).toBe(false);
});
