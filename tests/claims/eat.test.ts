import { curveProfile } from "@/lib/claims/curve-profile";
import { eat } from "@/lib/claims/eat";
import { problemFromMatrix } from "@/lib/claims/problem";
import { expectClose } from "../support/expect-close";
import { forAll } from "../support/property";
import { solveByEating } from "../support/solve";
import { PROBLEMS, tolerances } from "./arbitrary-problems";

const oneGood = (capacity, demands) => ({
  capacities: [capacity],
  packages: demands.map(() => [1]),
  demands,
});

test("goods that run out together share a step", () => {
  const problem = {
    capacities: [0.3, 0.1],
    packages: [
      [3, 0],
      [0, 1],
    ],
    demands: [1, 1],
  };
  expect(solveByEating(problem, "cp", { trace: true }).steps.map((step) => step.exhausted)).toEqual([[0, 1]]);
});

test("demands that fit exactly are met exactly", () => {
  expect(solveByEating(oneGood(0.3, [0.1, 0.2]), "cp").allocation).toEqual([0.1, 0.2]);
});

test("equal losses finds a millionth inside a billion", () => {
  expectClose(solveByEating(oneGood(1e-6, [1e9, 5]), "cel").allocation, [1e-6, 0], 1e-18);
});

test("a package that takes nothing gets its demand, even beside an empty good", () => {
  expect(solveByEating({ capacities: [0], packages: [[0], [1]], demands: [7, 7] }, "cea").allocation).toEqual(
    [7, 0],
  );
});

describe("piecewise speeds", () => {
  const withSpeeds = (...speeds) => solveByEating({ ...oneGood(10, [8, 8]), speeds }, "eating");
  const steady = [{ until: 1, speed: 8 }];

  test("a late starter gets what is left", () => {
    const late = [
      { until: 0.5, speed: 0 },
      { until: 1, speed: 16 },
    ];
    expect(withSpeeds([{ until: 0.5, speed: 16 }], late).allocation).toEqual([8, 2]);
  });

  test("speeds that miss the demand are refused", () => {
    expect(() => withSpeeds(steady, [{ until: 1, speed: 7 }])).toThrow(/speeds\[1\] eats 7 .* demand of 8/);
  });

  test("times that go backwards are refused", () => {
    expect(() => withSpeeds([...steady, { until: 0.5, speed: 0 }], steady)).toThrow(
      "speeds[0][1].until is 0.5",
    );
  });
});

describe("cumulative curves", () => {
  const eatCurves = (problem, curves) =>
    eat(problemFromMatrix(problem), curveProfile(problem.demands, curves)).allocation;

  test("t and t² on one unit meet at the golden ratio", () => {
    const time = (Math.sqrt(5) - 1) / 2;
    expectClose(eatCurves(oneGood(1, [1, 1]), [(t) => t, (t) => t * t]), [time, 1 - time], 1e-14);
  });

  test("curves that jump together share what is left", () => {
    const jump = (height) => (t) => (t < 0.3 ? 0 : height);
    expectClose(eatCurves(oneGood(6, [4, 8]), [jump(4), jump(8)]), [2, 4]);
  });

  test("changing the clock for every package alike changes nothing", () => {
    forAll(PROBLEMS["real amounts"], (problem) => {
      const curves = problem.demands.map((demand) => (t) => Math.min(demand, 10 * t ** 3));
      expectClose(eatCurves(problem, curves), solveByEating(problem, "cea").allocation, tolerances(problem));
    });
  });

  test("a curve that falls short of its demand is refused", () => {
    expect(() => eatCurves(oneGood(1, [2]), [(t) => t])).toThrow("curves[0] reaches 1");
  });
});
