import { checkAllocation } from "@/lib/claims/check-allocation";
import { maximise } from "@/lib/claims/linear-program";
import { largest, sum } from "@/lib/collections";
import { allocate } from "@/lib/rail/allocate/allocate";
import { boundsOf } from "@/lib/rail/allocate/bounds";
import { seatsForQuotas } from "@/lib/rail/limits/applied-limits";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { lineOptimum } from "@/lib/rail/optimum/line-optimum";
import { lineProblem } from "@/lib/rail/optimum/line-problem";
import { seededRandom } from "@/lib/statistics/random";
import { stopsOf } from "../support/lines";
import { planDeparture, planningOf } from "../support/planning";
import { forAllAsync } from "../support/property";
import { departures, plainStops, scenarios } from "./arbitrary-lines";
import { limitsOracle } from "./limits-oracle";

const dot = (a, b) => sum(a.map((value, index) => value * b[index]));
const VALUES = {
  revenue: ({ fares }) => fares.map(Number),
  "max-passengers": ({ tickets }) => tickets.map(() => 1),
  "max-load": ({ tickets }) => tickets.map(({ from, to }) => to - from),
};

describe.each(Object.keys(VALUES))("%s", (rule) => {
  test("by flow equals the optimum by highs, on fractional demand", () =>
    forAllAsync(
      departures({ stops: 20, seats: 400 }),
      async ({ stops, seats, demand, fares }) => {
        const tickets = ticketsOf(stops);
        const values = VALUES[rule]({ tickets, fares });
        const general = await maximise(lineProblem(seats, tickets, demand), values);
        expect(dot(lineOptimum(seats, tickets, demand, values).allocation, values)).toBeCloseTo(
          dot(general.allocation, values),
          5,
        );
      },
      60,
    ));

  test.each([30, 45, 80])(
    "by flow equals the optimum by highs at %i stops, where a sample gives the start",
    async (count) => {
      const random = seededRandom(count);
      const upTo = (most) => Math.floor(random() * (most + 1));
      const tickets = ticketsOf(plainStops(count));
      const seats = Array.from({ length: count - 1 }, (_, segment) =>
        segment === 3 ? 0 : upTo(count * count),
      );
      const demand = tickets.map(() => 1 + upTo(20));
      const values = VALUES[rule]({
        tickets,
        fares: tickets.map(({ from, to }) => (to - from + upTo(900)) / 100),
      });
      const problem = lineProblem(seats, tickets, demand);
      const { allocation } = lineOptimum(seats, tickets, demand, values);
      expect(checkAllocation(problem, allocation).efficient && allocation.every(Number.isInteger)).toBe(true);
      expect(dot(allocation, values)).toBeCloseTo(
        dot((await maximise(problem, values)).allocation, values),
        5,
      );
    },
  );

  test("is the best of all whole quotas on a tiny line with limits", () =>
    forAllAsync(
      scenarios({ stops: 4, seats: 5, demand: 3 }, { most: 2 }),
      async ([departure, settings]) => {
        const plan = await planDeparture(departure, rule, settings);
        const values = VALUES[rule](plan);
        const totals = limitsOracle(plan)
          .all()
          .map((quotas) => dot(quotas, values));
        expect(dot(plan.outcome.quotas, values)).toBe(largest(totals));
      },
      100,
    ));

  // Any prices bound the optimum from above, so prices whose bound is reached prove both optimal.
  test("has bid prices that are true duals, under limits too", () =>
    forAllAsync(
      scenarios(),
      async ([departure, settings]) => {
        const planning = planningOf(departure, settings);
        const { exact, bidPrices } = await allocate(planning, rule, { whole: false });
        const { lowers, uppers } = boundsOf(planning);
        const { limits, tickets } = planning;
        const problem = lineProblem(seatsForQuotas(limits), tickets, uppers, limits.caps);
        const [values, prices] = [VALUES[rule](planning), [...bidPrices.segments, ...bidPrices.caps]];
        const surpluses = values.map((value, ticket) => {
          const gain = value - sum(prices.map((price, good) => price * problem.amountOf(ticket, good)));
          return gain * (gain > 0 ? uppers[ticket] : lowers[ticket]);
        });
        expect(Math.min(...prices)).toBeGreaterThanOrEqual(0);
        expect(dot(prices, problem.capacities) + sum(surpluses)).toBeCloseTo(dot(exact, values), 3);
      },
      100,
    ));
});

test("balanced earns the most of all quotas that keep the share", () =>
  forAllAsync(
    scenarios({ stops: 4, seats: 6, demand: 4 }, { most: 2 }),
    async ([departure, settings]) => {
      const fair = (await planDeparture(departure, settings.balancedRule, settings)).outcome.quotas;
      const keepsShare = (quotas) =>
        quotas.every((quota, ticket) => quota >= settings.balancedShare * fair[ticket] - 1e-9);
      const plan = await planDeparture(departure, "balanced", settings);
      const fares = VALUES.revenue(plan);
      const totals = limitsOracle(plan)
        .all()
        .filter(keepsShare)
        .map((quotas) => dot(quotas, fares));
      expect(keepsShare(plan.outcome.quotas)).toBe(true);
      expect(dot(plan.outcome.quotas, fares)).toBe(largest(totals));
    },
    80,
  ));

test("caps whose best answer is half a seat each still get the best whole one", async () => {
  const departure = {
    stops: stopsOf("A B C D"),
    seats: [9, 9, 9],
    demand: [1, 0, 0, 1, 0, 1],
    fares: ["4", null, null, "5", null, "4"],
  };
  const caps = ["AB", "BC", "AC"].map((origins) => ({ tickets: { origins: [...origins] }, max: 1 }));
  const { outcome } = await planDeparture(departure, "revenue", { caps });
  expect(outcome.quotas).toEqual([0, 0, 0, 1, 0, 0]);
  expect(sum(outcome.bidPrices.caps)).toBe(6.5);
});

test("rides between the same stops give a value that falls seat by seat", () => {
  const ride = { from: 0, to: 1 };
  expect(lineOptimum([5], [ride, ride, ride], [3, 3, 3], [9, 4, 1])).toEqual({
    allocation: [3, 2, 0],
    prices: [4],
  });
});

test("a tiny fare beside a huge one is still served", async () => {
  const departure = {
    stops: stopsOf("A B C"),
    seats: [5, 5],
    demand: [9, 0, 9],
    fares: ["9999999999", null, "0.0001"],
  };
  expect((await planDeparture(departure, "revenue")).outcome.quotas).toEqual([5, 0, 5]);
});
