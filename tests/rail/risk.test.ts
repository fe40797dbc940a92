import fc from "fast-check";
import { RULES } from "@/lib/claims/rules/registry";
import { sum } from "@/lib/collections";
import { solve } from "@/lib/files/problems/stated-problem";
import { planningUnder } from "@/lib/rail/allocate/claims-under";
import { describeQuota } from "@/lib/rail/explain/describe-quota";
import { timelineOf } from "@/lib/rail/explain/timeline";
import { FIRST_COME } from "@/lib/rail/policy/policy";
import { settingsOf } from "@/lib/schemas/plan-settings";
import { demandDistribution } from "@/lib/statistics/demand-distribution";
import { expectClose } from "../support/expect-close";
import { PAPER_TRAIN, stopsOf } from "../support/lines";
import { compareRules, planDeparture } from "../support/planning";
import { forAllAsync } from "../support/property";
import { exactly, scenarios } from "./arbitrary-lines";
import { limitsOracle } from "./limits-oracle";

const quotasOf = async (...args) => (await planDeparture(...args)).outcome.quotas;

/** A → C is steady and B → C is not. They share B → C alone. */
const rivals = (seats) => ({
  stops: stopsOf("A B C"),
  seats: [1000, seats],
  demand: [0, 100, 100],
  variance: [0, 100, 1600],
  fares: [null, "10", "10"],
});

const uncertain = (sizes, options) =>
  scenarios(sizes, options).chain(([departure, settings]) =>
    exactly(fc.nat(8), departure.demand.length).map((halves) => [
      { ...departure, variance: departure.demand.map((mean, ticket) => (mean * halves[ticket]) / 2) },
      settings,
    ]),
  );

test.each([150, 200, 260])(
  "equal chance gives rivals for %i seats the same risk, to a seat or two",
  async (seats) => {
    const quotas = await quotasOf(rivals(seats), "equal-chance");
    const [steady, volatile] = [demandDistribution(100, 100), demandDistribution(100, 1600)];
    expect(sum(quotas)).toBe(seats);
    expect(steady.atLeast(quotas[1] - 1)).toBeGreaterThanOrEqual(volatile.atLeast(quotas[2] + 2));
    expect(volatile.atLeast(quotas[2] - 1)).toBeGreaterThanOrEqual(steady.atLeast(quotas[1] + 2));
    expect(quotas[1] > quotas[2]).toBe(seats <= 200);
  },
);

test.each([
  ["equal-chance", "cp"],
  ["expected-load", "max-load"],
])("with no spread, %s is %s", async (rule, plain) => {
  expect(await quotasOf(PAPER_TRAIN, rule)).toEqual(await quotasOf(PAPER_TRAIN, plain));
});

test.each(["equal-chance", "expected-revenue", "expected-load"])(
  "%s is feasible and efficient on uncertain demand, and explains itself",
  (rule) =>
    forAllAsync(
      uncertain({ stops: 6 }),
      async ([departure, settings]) => {
        const plan = await planDeparture(departure, rule, settings);
        const { isFeasible, isEfficient } = limitsOracle(planningUnder(plan, RULES[rule]));
        const { quotas, exact } = plan.outcome;
        expect([isFeasible(quotas), isEfficient(quotas)]).toEqual([true, true]);
        const reasons = quotas.map((_, ticket) => describeQuota(plan, plan.outcome, ticket));
        expect(reasons.join("\n")).not.toMatch(/undefined|NaN|null| [.,]/);
        expectClose(timelineOf(plan, plan.outcome)?.(1) ?? exact, exact);
      },
      60,
    ),
);

test("no whole quotas of a tiny line have more expected revenue", () =>
  forAllAsync(
    uncertain({ stops: 3, seats: 6, demand: 3 }, { most: 2 }),
    async ([departure, settings]) => {
      const plan = await planDeparture(departure, "expected-revenue", settings);
      const chances = plan.demand.map(
        (mean, ticket) => demandDistribution(mean, plan.variance[ticket]).atLeast,
      );
      const expected = (quotas) =>
        sum(
          quotas.flatMap((quota, ticket) =>
            Array.from(
              { length: quota },
              (_, seat) => Number(plan.fares[ticket]) * chances[ticket](seat + 1),
            ),
          ),
        );
      const all = limitsOracle(planningUnder(plan, RULES["expected-revenue"])).all();
      expect(expected(plan.outcome.quotas)).toBeCloseTo(Math.max(...all.map(expected)), 4);
    },
    40,
  ));

test("any rule can plan on a quantile, of scaled demand too", async () => {
  expect(await quotasOf(rivals(1000), "cea", { quantile: 0.9, demandScale: 0.5 })).toEqual([
    0,
    demandDistribution(50, 25).quantile(0.9),
    demandDistribution(50, 400).quantile(0.9),
  ]);
  expect((await planDeparture(PAPER_TRAIN, "cea", { quantile: 0.9 })).notes).toEqual([
    expect.stringContaining("no spread"),
  ]);
});

test("first come has no quotas, and its pool is every seat", async () => {
  const plan = await planDeparture(PAPER_TRAIN, FIRST_COME.rule, settingsOf(FIRST_COME));
  expect(plan.outcome).toMatchObject({ quotas: [0, 0, 0, 0, 0, 0], pool: [1000, 1000, 1000] });
  expect(plan.outcome.scorecard.passengers).toBe(sum(await quotasOf(PAPER_TRAIN, "cp")));
  expect(describeQuota(plan, plan.outcome, 0)).toContain("sells from the shared pool");
});

test("short trips hand their quota to the pool, except for a minimum, and long trips keep theirs", async () => {
  const settings = {
    poolOnly: { maxSegments: 1 },
    ticketLimits: [{ origin: "Nanjing", destination: "Jinan", min: 20 }],
  };
  const { outcomes } = await compareRules(PAPER_TRAIN, ["cel"], settings);
  expect(outcomes[0]).toMatchObject({ quotas: [0, 175, 200, 20, 550, 0], pool: [625, 55, 250] });
});

test("rigid quotas have no pool, and so no release", async () => {
  expect((await planDeparture(PAPER_TRAIN, "cel", { rigid: true })).outcome.pool).toEqual([0, 0, 0]);
  await expect(planDeparture(PAPER_TRAIN, "cel", { rigid: true, releaseDays: 0 })).rejects.toThrow("no pool");
});

test("a general problem gives its spread as outcomes", async () => {
  const problem = { capacities: [100], packages: [[1], [1]], demands: [60, 150], fares: [1, 3] };
  await expect(solve(problem, "equal-chance")).rejects.toThrow("outcomes is missing");
  const outcomes = [[60], [30, 150]];
  expect((await solve({ ...problem, outcomes }, "equal-chance")).allocation).toEqual([60, 40]);
  expect(await solve({ ...problem, outcomes }, "expected-revenue")).toMatchObject({
    allocation: [0, 100],
    value: 195,
  });
  expect(await solve({ ...problem, outcomes }, "expected-load")).toMatchObject({
    allocation: [60, 40],
    value: 95,
  });
});
