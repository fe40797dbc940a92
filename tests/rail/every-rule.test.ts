import { FAIR_RULE_IDS, RULE_IDS } from "@/lib/claims/rules/registry";
import { solve } from "@/lib/files/problems/stated-problem";
import { allocate } from "@/lib/rail/allocate/allocate";
import { describeQuota } from "@/lib/rail/explain/describe-quota";
import { plainReason } from "@/lib/rail/explain/plain-reason";
import { timelineOf } from "@/lib/rail/explain/timeline";
import { segmentLoads, usesSegment } from "@/lib/rail/network/tickets";
import { settingsSchema } from "@/lib/schemas/settings";
import { expectClose } from "../support/expect-close";
import { compareRules, planDeparture, planningOf } from "../support/planning";
import { forAllAsync } from "../support/property";
import { departures, scenarios } from "./arbitrary-lines";
import { limitsOracle } from "./limits-oracle";

const throughJson = (value) => JSON.parse(JSON.stringify(value));

describe.each([
  ["without limits", scenarios({ stops: 9 }, { limited: false })],
  ["with limits", scenarios({ stops: 9 })],
  ["with limits and very few seats", scenarios({ stops: 7, seats: 7, demand: 3 }, { most: 2 })],
])("%s", (_, arbitrary) => {
  test.each(RULE_IDS)("%s is feasible and efficient, and every quota has a reason", (rule) =>
    forAllAsync(
      arbitrary,
      async ([departure, settings]) => {
        const plan = await planDeparture(departure, rule, settings);
        const { isFeasible, isEfficient } = limitsOracle(plan);
        const { quotas } = plan.outcome;
        expect([isFeasible(quotas), isEfficient(quotas)]).toEqual([true, true]);
        const reasons = quotas.map(
          (_, ticket) =>
            `${describeQuota(plan, plan.outcome, ticket)} ${plainReason(plan, plan.outcome, ticket)}`,
        );
        expect(reasons.join("\n")).not.toMatch(/undefined|NaN|null| [.,]/);
      },
      40,
    ),
  );
});

test("a comparison survives JSON, and each of its outcomes reproduces from stored inputs", () =>
  forAllAsync(
    scenarios({ stops: 6 }),
    async ([departure, settings]) => {
      const comparison = await compareRules(departure, RULE_IDS, settings);
      expect(throughJson(comparison)).toEqual(comparison);
      const stored = settingsSchema.parse(throughJson(settings));
      for (const { rule, quotas, priceOfFairness } of comparison.outcomes) {
        expect((await planDeparture(throughJson(departure), rule, stored)).outcome.quotas).toEqual(quotas);
        expect(Math.min(priceOfFairness.passengers, Number(priceOfFairness.revenue))).toBeGreaterThanOrEqual(
          0,
        );
      }
    },
    30,
  ));

test.each(["cea", "cel", "cp", "talmud", "weighted", "long-first"])(
  "%s on a line is the same rule as on any packages",
  (rule) =>
    forAllAsync(
      departures(),
      async (departure) => {
        const planning = planningOf(departure, { weightBy: "fare" }, { whole: false });
        const { seats, tickets, demand, fares } = planning;
        const packages = tickets.map((ticket) =>
          seats.map((_, segment) => Number(usesSegment(ticket, segment))),
        );
        const general = await solve(
          { capacities: seats, packages, demands: demand, weights: fares.map(Number) },
          rule,
        );
        expectClose((await allocate(planning, rule, { whole: false })).quotas, general.allocation);
      },
      30,
    ),
);

test.each(FAIR_RULE_IDS)("limits that %s keeps anyway change nothing", (rule) =>
  forAllAsync(
    scenarios({}, { limited: false }),
    async ([departure, settings]) => {
      const { stops, tickets, outcome } = await planDeparture(departure, rule, settings);
      const ticketLimits = tickets.map(({ from, to }, ticket) => ({
        origin: stops[from].name,
        destination: stops[to].name,
        sold: Math.floor(outcome.exact[ticket]),
        max: Math.ceil(outcome.exact[ticket]),
      }));
      expectClose(
        (await planDeparture(departure, rule, { ...settings, ticketLimits })).outcome.exact,
        outcome.exact,
      );
    },
    30,
  ),
);

test("a timeline rises to the result, and each segment is full when it is said to fill", () =>
  forAllAsync(
    scenarios({ stops: 7 }),
    async ([departure, settings]) => {
      const comparison = throughJson(await compareRules(departure, [...FAIR_RULE_IDS, "revenue"], settings));
      const { seats, tickets, limits, outcomes } = comparison;
      expect(timelineOf(comparison, outcomes.pop())).toBeNull();
      for (const outcome of outcomes) {
        const amountsAt = timelineOf(comparison, outcome);
        expectClose(amountsAt(1), outcome.exact);
        expect(amountsAt(0.3).filter((amount, ticket) => amount > amountsAt(0.6)[ticket] + 1e-9)).toEqual([]);
        for (const { time, segments } of outcome.fillings) {
          const loads = segmentLoads(seats.length, tickets, amountsAt(time));
          expectClose(
            segments.map((segment) => loads[segment]),
            segments.map((segment) => limits.sellable[segment] - limits.heldBack[segment]),
          );
        }
      }
    },
    40,
  ));
