import { revenueOf } from "@/lib/rail/network/money";
import { gini } from "@/lib/statistics/gini";
import { PAPER_TRAIN } from "../support/lines";
import { compareRules, planDeparture } from "../support/planning";

const FARES = ["10", "18", "25", "10", "19", "12"];
const PRICED = { ...PAPER_TRAIN, fares: FARES };
const MEASURED = {
  ...PAPER_TRAIN,
  stops: PAPER_TRAIN.stops.map((stop, index) => ({ ...stop, km: [0, 300, 900, 1300.5][index] })),
};
const quotasOf = async (departure, rule, settings) =>
  (await planDeparture(departure, rule, settings)).outcome.quotas;

test("the paper's train in whole seats, with its pool", async () => {
  const [cea, cel, cp] = (await compareRules(PAPER_TRAIN)).outcomes;
  expect(cea).toMatchObject({ quotas: [450, 200, 333, 100, 333, 334], pool: [17, 34, 0] });
  expect(cel).toMatchObject({ quotas: [450, 175, 200, 75, 550, 250], pool: [175, 0, 0] });
  expect(cp).toMatchObject({ quotas: [450, 191, 257, 95, 457, 286], pool: [102, 0, 0] });
});

test("the scorecard", async () => {
  const fares = ["10", "20", "30.05", "10", "20", null];
  expect((await compareRules({ ...PAPER_TRAIN, fares }, ["cel"])).outcomes[0].scorecard).toEqual({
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

test("without fares there is no revenue, and without seats no load factor", async () => {
  const { scorecard } = (await compareRules({ ...PAPER_TRAIN, seats: [0, 0, 0] })).outcomes[0];
  expect(scorecard).toMatchObject({
    revenue: null,
    loadFactor: null,
    pairsWithNoSeat: 6,
    worstServed: { ticket: 4, fillRate: 0 },
  });
});

test("with room for all, nobody is worst served", async () => {
  const { scorecard } = (await compareRules({ ...PAPER_TRAIN, seats: [2000, 2000, 2000] })).outcomes[1];
  expect(scorecard).toMatchObject({ turnedAway: 0, worstServed: null, giniOfFillRates: 0 });
});

test("money is summed in decimals", () => {
  expect(revenueOf([1, 1, 3], ["0.1", "0.2", "9999999999.9999"])).toBe("30000000000.2997");
});

test("Gini runs from equality to one holder", () => {
  expect([gini([2, 2]), gini([0, 0, 0, 8]), gini([])]).toEqual([0, 0.75, 0]);
});

test("rules that cannot run are listed with the reason, and a plan by one is refused", async () => {
  const { unavailable, frontier, best } = await compareRules(PAPER_TRAIN, undefined, {
    weightBy: "distance",
  });
  expect(unavailable.map(({ rule }) => rule)).toEqual([
    "weighted",
    "eating",
    "revenue",
    "expected-revenue",
    "balanced",
  ]);
  expect(unavailable[0].reason).toMatch("Shanghai has none");
  expect([frontier, best]).toEqual([[], { revenue: null, passengers: 1750 }]);
  await expect(planDeparture(MEASURED, "revenue")).rejects.toThrow(
    "There are no fares. Add fares, or set a fare per km.",
  );
});

test("a fare per km prices only the tickets that have no fare", async () => {
  const departure = { ...MEASURED, fares: ["7", null, null, null, null, null] };
  expect((await compareRules(departure)).notes).toEqual([
    expect.stringMatching("leaves out 5 station pairs"),
  ]);
  expect(await compareRules(departure, ["cea"], { farePerKm: "0.1" })).toMatchObject({
    fares: ["7", "90", "130.05", "60", "100.05", "40.05"],
    notes: [],
  });
});

test("demand is scaled before it is rounded", async () => {
  expect((await compareRules(PAPER_TRAIN, ["cp"], { demandScale: 0.1 })).claims).toEqual([
    45, 20, 45, 10, 80, 50,
  ]);
});

test("the price of fairness is what a rule gives up against each optimum", async () => {
  const { best, outcomes } = await compareRules(PRICED, ["cel", "revenue"]);
  expect(best).toEqual({ revenue: "28100", passengers: 1750 });
  expect(outcomes[0].priceOfFairness).toEqual({
    revenue: "1250",
    revenueShare: 1250 / 28100,
    passengers: 50,
    passengerShare: 50 / 1750,
  });
  expect(outcomes[1].priceOfFairness.revenue).toBe("0");
});

test("the frontier climbs from the fair rule to the revenue optimum", async () => {
  const { frontier, outcomes, best } = await compareRules(PRICED, ["cp", "balanced"], {
    balancedRule: "cp",
    balancedShare: 0.7,
  });
  const revenues = frontier.map(({ scorecard }) => Number(scorecard.revenue));
  expect(revenues).toEqual(revenues.toSorted((a, b) => a - b));
  expect(frontier[0]).toMatchObject({
    share: 1,
    scorecard: outcomes[0].scorecard,
    fairness: outcomes[0].fairness,
  });
  expect(frontier[3]).toMatchObject({ share: 0.7, scorecard: outcomes[1].scorecard });
  expect(frontier.at(-1).scorecard.revenue).toBe(best.revenue);
});

describe("rule settings", () => {
  const fromJinan = { origins: ["Jinan"] };

  test("long trips go first, unless the planner gives tiers", async () => {
    expect(await quotasOf(PAPER_TRAIN, "long-first")).toEqual([440, 110, 450, 0, 440, 110]);
    expect((await quotasOf(PAPER_TRAIN, "long-first", { tiers: [fromJinan] })).slice(2)).toEqual([
      180, 100, 320, 500,
    ]);
  });

  test("weights are the planner's own, else distance, else segments", async () => {
    const lastSegment = async (...settings) =>
      (await quotasOf(...settings)).filter((_, ticket) => [2, 4, 5].includes(ticket));
    expect(await lastSegment(MEASURED, "weighted", { weights: [{ tickets: fromJinan, weight: 2 }] })).toEqual(
      [250, 250, 500],
    );
    expect(await lastSegment(MEASURED, "weighted")).toEqual([396, 304, 300]);
    expect(await lastSegment(PAPER_TRAIN, "weighted")).toEqual([420, 280, 300]);
  });

  test("an own rule gives each group its speed in each phase", async () => {
    const ownRule = (speeds, otherSpeeds) => ({
      ownRule: { groups: [{ name: "Jinan", tickets: fromJinan, speeds }], otherSpeeds },
    });
    expect(await quotasOf(PAPER_TRAIN, "eating", ownRule([1, 0], [0, 1]))).toEqual(
      await quotasOf(PAPER_TRAIN, "long-first", { tiers: [fromJinan] }),
    );
    expect(await quotasOf(PAPER_TRAIN, "eating", ownRule([1, 1]))).toEqual(await quotasOf(PAPER_TRAIN, "cp"));
    expect((await quotasOf(PAPER_TRAIN, "eating", ownRule([1.5])))[5]).toBe(375);
  });
});
