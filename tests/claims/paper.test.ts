import { expectClose } from "../support/expect-close";
import { PAPER, PAPER_RESULTS } from "../support/paper";
import { solveByEating } from "../support/solve";
import { literalSteps } from "./literal-rules";

const third = 1000 / 3;

// Appendix A, with the slips that docs/method.md lists put right.
const APPENDIX_A = {
  cea: [
    { lambda: third, x: [third, 200, third, 100, third, third], d: [350 / 3, 0, 0, 0, 0, 0] },
    { lambda: Infinity, x: PAPER_RESULTS.cea, d: [0, 0, 0, 0, 0, 0] },
  ],
  cel: [
    { lambda: 250, x: [200, 0, 200, 0, 550, 250], d: [250, 200, 0, 100, 0, 0] },
    { lambda: 25, x: [425, 175, 200, 75, 550, 250], d: [25, 0, 0, 0, 0, 0] },
    { lambda: 0, x: PAPER_RESULTS.cel, d: [0, 0, 0, 0, 0, 0] },
  ],
  cp: [
    {
      lambda: 10000 / 7,
      x: [1800, 800, 1800, 400, 3200, 2000].map((n) => n / 7),
      d: [1350 / 7, 600 / 7, 0, 300 / 7, 0, 0],
    },
    { lambda: 2000 / 7, x: [3000 / 7, ...PAPER_RESULTS.cp.slice(1)], d: [150 / 7, 0, 0, 0, 0, 0] },
    { lambda: Infinity, x: PAPER_RESULTS.cp, d: [0, 0, 0, 0, 0, 0] },
  ],
};

describe.each(["cea", "cel", "cp"])("%s on the paper's train", (rule) => {
  test("gives Example 2", () => {
    const { allocation, efficient } = solveByEating(PAPER, rule);
    expectClose(allocation, PAPER_RESULTS[rule]);
    expect(efficient).toBe(true);
  });

  test("takes the steps of Appendix A by its literal definition", () => {
    const steps = literalSteps(rule, PAPER);
    expect(steps).toHaveLength(APPENDIX_A[rule].length);
    APPENDIX_A[rule].forEach(({ lambda, x, d }, k) => {
      expect(steps[k].lambda).toBeCloseTo(lambda, 9);
      expectClose(steps[k].x, x);
      expectClose(steps[k].d, d);
    });
  });

  test("takes the same steps by eating", () => {
    const { steps } = solveByEating(PAPER, rule, { trace: true });
    expectClose(
      steps.flatMap((step) => step.allocation),
      APPENDIX_A[rule].flatMap((step) => step.x),
    );
  });
});

describe("Appendix B", () => {
  const speeds = PAPER.demands.map((demand) => [
    { until: demand / 800, speed: 800 },
    { until: 1, speed: 0 },
  ]);

  test.each(["eating", "cea"])("%s empties Jinan–Beijing first and leaves P1, P2 and P4", (rule) => {
    const [first, last] = solveByEating({ ...PAPER, speeds }, rule, { trace: true }).steps;
    expect(first.time).toBeCloseTo(third / 800, 12);
    expect(first).toMatchObject({ exhausted: [2], eating: [0, 1, 3] });
    expectClose(first.allocation, APPENDIX_A.cea[0].x);
    expectClose(first.loads, [2600 / 3, 2900 / 3, 1000]);
    expect(last).toMatchObject({ time: 1, exhausted: [], eating: [] });
  });

  test.each([
    [0, 400 / 800],
    [1, 350 / 800],
    [2, third / 800],
  ])("good %i alone would run out at %f", (good, time) => {
    const alone = {
      ...PAPER,
      capacities: [1000],
      packages: PAPER.packages.map((amounts) => [amounts[good]]),
      speeds,
    };
    expect(solveByEating(alone, "eating", { trace: true }).steps[0].time).toBeCloseTo(time, 12);
  });
});
