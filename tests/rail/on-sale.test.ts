import fc from "fast-check";
import { forAllAsync } from "../support/property";
import { planDeparture } from "../support/planning";
import { PAPER_TRAIN, stopsOf } from "../support/lines";
import { departures, scenarios } from "./arbitrary-lines";
import { limitsOracle } from "./limits-oracle";
import { sum } from "@/lib/collections";
import { controlsOf } from "@/lib/rail/controls/controls";
import { segmentLoads } from "@/lib/rail/network/tickets";
import { describeQuota } from "@/lib/rail/explain/describe-quota";
import { RULE_IDS } from "@/lib/claims/rules/registry";

const controls = (plan) => controlsOf(plan, plan.outcome);

test("as ceilings, a ticket that is cut may sell its share, any other sells freely, and nothing is kept", async () => {
  const plan = await planDeparture(PAPER_TRAIN, "cel", { ceilings: true });
  expect(controls(plan)).toMatchObject({
    quotas: [0, 0, 0, 0, 0, 0],
    ceilings: [Infinity, 175, 200, 75, 550, 250],
  });
});

test.each(RULE_IDS)("%s keeps any sales, and plans no more where they leave no seat", (rule) =>
  forAllAsync(
    fc.tuple(
      scenarios({ stops: 6, seats: 12, demand: 6 }),
      fc.array(fc.nat(5), { minLength: 15, maxLength: 15 }),
      fc.boolean(),
    ),
    async ([[departure, settings], counts, ceilings]) => {
      const sold = counts.slice(0, departure.demand.length);
      const demand = departure.demand.map((toCome, ticket) => toCome + sold[ticket]);
      const plan = await planDeparture({ ...departure, demand, sold, daysBefore: 5 }, rule, {
        ...settings,
        ...(ceilings && { ceilings, poolShare: 0 }),
      });
      const { planned, seatsOnSale, ceilings: most } = controls(plan);
      const [before, after] = [sold, planned].map((amounts) =>
        segmentLoads(seatsOnSale.length, plan.tickets, amounts),
      );
      expect(sold.filter((count, ticket) => planned[ticket] < count || most[ticket] < count)).toEqual([]);
      expect(after.filter((load, segment) => load > Math.max(seatsOnSale[segment], before[segment]))).toEqual(
        [],
      );
      expect(sold.map((_, ticket) => describeQuota(plan, plan.outcome, ticket)).join()).not.toMatch(
        /undefined|NaN|null/,
      );
    },
    25,
  ),
);

test.each(["max-load", "cp", "long-first"])(
  "under %s, a station floor is missed by no more than any quotas must",
  (rule) =>
    forAllAsync(
      fc.tuple(departures({ stops: 4, seats: 5, demand: 3 }), fc.constantFrom(0.5, 0.8, 1)),
      async ([departure, stationFloor]) => {
        const plan = await planDeparture(departure, rule, { stationFloor });
        const boarding = (amounts, stop) =>
          sum(amounts.filter((_, ticket) => plan.tickets[ticket].from === stop));
        const floors = plan.stops.map((_, stop) =>
          Math.min(boarding(plan.claims, stop), Math.ceil(stationFloor * boarding(plan.demand, stop) - 1e-9)),
        );
        const missOf = (quotas) =>
          sum(floors.map((floor, stop) => Math.max(0, floor - boarding(quotas, stop))));
        const { quotas, floorMisses = [] } = plan.outcome;
        const oracle = limitsOracle(plan);
        expect(oracle.isFeasible(quotas)).toBe(true);
        expect(sum(floorMisses.map(({ floor, planned }) => floor - planned))).toBe(missOf(quotas));
        expect(missOf(quotas)).toBe(Math.min(...oracle.all().map(missOf)));
      },
      60,
    ),
);

test("a floor takes seats from the tickets that the rule values least", async () => {
  const train = {
    stops: stopsOf("A B C"),
    seats: [100, 100],
    demand: [0, 100, 40],
    fares: [null, null, null],
  };
  expect((await planDeparture(train, "max-load")).outcome.quotas).toEqual([0, 100, 0]);
  expect((await planDeparture(train, "max-load", { stationFloor: 0.5 })).outcome.quotas).toEqual([0, 80, 20]);
});
