import { compareRules } from "@/lib/rail/compare-rules";
import { explainQuota } from "@/lib/rail/explain-quota";
import { gini } from "@/lib/rail/gini";
import { revenueOf } from "@/lib/rail/money";
import { PAPER_TRAIN } from "../support/lines";

const comparison = compareRules(PAPER_TRAIN);
const [cea, cel, cp] = comparison.outcomes;

test("the paper's train in whole seats, with its pool", () => {
  expect(cea).toMatchObject({ quotas: [450, 200, 333, 100, 333, 334], pool: [17, 34, 0] });
  expect(cel).toMatchObject({ quotas: [450, 175, 200, 75, 550, 250], pool: [175, 0, 0] });
  expect(cp).toMatchObject({ quotas: [450, 191, 257, 95, 457, 286], pool: [102, 0, 0] });
});

test("the scorecard", () => {
  const fares = ["10", "20", "30.05", "10", "20", null];
  expect(compareRules({ ...PAPER_TRAIN, fares }, ["cel"]).outcomes[0].scorecard).toEqual({
    passengers: 1700,
    turnedAway: 800,
    seatSegments: 2825,
    loadFactor: 2825 / 3000,
    revenue: "25760",
    worstServed: { ticket: 2, fillRate: 200 / 450 },
    pairsWithNoSeat: 0,
    giniOfFillRates: expect.closeTo(0.155247, 6),
  });
});

test("without fares there is no revenue, and without seats no load factor", () => {
  const { scorecard } = compareRules({ ...PAPER_TRAIN, seats: [0, 0, 0] }).outcomes[0];
  expect(scorecard).toMatchObject({
    revenue: null,
    loadFactor: null,
    pairsWithNoSeat: 6,
    worstServed: { ticket: 4, fillRate: 0 },
  });
});

test("with room for all, nobody is worst served", () => {
  const { scorecard } = compareRules({ ...PAPER_TRAIN, seats: [2000, 2000, 2000] }).outcomes[1];
  expect(scorecard).toMatchObject({ turnedAway: 0, worstServed: null, giniOfFillRates: 0 });
});

test("money is summed in decimals", () => {
  expect(revenueOf([1, 1, 3], ["0.1", "0.2", "9999999999.9999"])).toBe("30000000000.2997");
});

test("Gini runs from equality to one holder", () => {
  expect([gini([2, 2]), gini([0, 0, 0, 8]), gini([])]).toEqual([0, 0.75, 0]);
});

describe("reasons", () => {
  const explain = (outcome, ticket) => explainQuota(comparison.tickets, comparison.claims, outcome, ticket);

  test("a limited ticket names the segment that stopped it, and who shares it", () => {
    expect(explain(cea, 4)).toEqual({ kind: "limited", segment: 2, alsoFilled: [], sharedWith: [5, 2] });
    expect(explain(cel, 1)).toMatchObject({ segment: 1, sharedWith: [4, 2, 3] });
  });

  test("a ticket met before its segment filled is not called limited", () => {
    const small = compareRules({ ...PAPER_TRAIN, demand: [0, 200, 450, 100, 800, 5] });
    const reasons = [0, 5].map((ticket) =>
      explainQuota(small.tickets, small.claims, small.outcomes[0], ticket),
    );
    expect(reasons).toEqual([{ kind: "no-claim" }, { kind: "met" }]);
  });
});
