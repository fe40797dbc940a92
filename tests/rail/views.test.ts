import fc from "fast-check";
import { sum } from "@/lib/collections";
import { byBoardingStation } from "@/lib/rail/score/by-station";
import { judgeQuotas } from "@/lib/rail/score/judge-quotas";
import { lorenzCurve } from "@/lib/rail/score/lorenz";
import { quotaChange, quotaDifference } from "@/lib/rail/score/quota-difference";
import { fillRatesOf } from "@/lib/rail/score/scorecard";
import { gini } from "@/lib/statistics/gini";
import { PAPER_TRAIN, stopsOf } from "../support/lines";
import { compareRules, extraCoach, planningOf } from "../support/planning";
import { forAll } from "../support/property";

const PRICED = { ...PAPER_TRAIN, fares: ["10", "18", "25", "10", "19", "12"] };

test("the area above a Lorenz curve is half the Gini", () => {
  forAll(fc.array(fc.tuple(fc.nat(5), fc.nat(5))), (pairs) => {
    const [claims, quotas] = [pairs.map(([claim]) => claim), pairs.map(([, quota]) => quota)];
    const curve = lorenzCurve(claims, quotas);
    const twiceArea = sum(
      curve
        .slice(1)
        .map((to, index) => (to.tickets - curve[index].tickets) * (to.service + curve[index].service)),
    );
    expect(1 - twiceArea).toBeCloseTo(gini(fillRatesOf(claims, quotas)), 9);
  });
});

test("the view by station adds up the tickets that board there", () => {
  expect(byBoardingStation(planningOf(PRICED), [500, 0, 100, 100, 350, 0])).toMatchObject([
    {
      name: "Shanghai",
      claims: 1100,
      quotas: 600,
      passengers: 550,
      fillRate: 0.5,
      pairsWithNoSeat: 1,
      revenue: "7000",
    },
    { name: "Nanjing", fillRate: 0.5, revenue: "7650" },
    { name: "Jinan", fillRate: 0, revenue: "0" },
  ]);
});

test("current quotas are scored on what they can carry, with wasted, oversold and free seats named", async () => {
  const ticketLimits = [{ origin: "Nanjing", destination: "Jinan", min: 60 }];
  const judgement = judgeQuotas(
    await compareRules(PRICED, ["cea"], { ticketLimits }),
    [500, 100, 300, 50, 400, 320],
  );
  expect(judgement.scorecard).toMatchObject({ passengers: 1620, revenue: "25740" });
  expect(judgement.findings).toEqual([
    "Oversold: 20 seats on Jinan–Beijing.",
    "Wasted on quotas above demand: 50 seats on Shanghai → Nanjing.",
    "Free for station pairs that want more, each on its own: 100 seats on Shanghai → Jinan and 50 seats on Nanjing → Jinan.",
    "Limits broken: Nanjing → Jinan has 50 despite a minimum of 60.",
  ]);
});

test("a rule's own quotas are judged as the rule is, and without findings", async () => {
  const comparison = await compareRules(PRICED, ["cp"], { poolShare: 0.1 });
  const { quotas, scorecard, priceOfFairness, pool } = comparison.outcomes[0];
  expect(judgeQuotas(comparison, quotas)).toMatchObject({ scorecard, priceOfFairness, pool, findings: [] });
});

test("one more coach carries more people only where seats are short, but can earn more elsewhere", async () => {
  const gain = (from, to) => extraCoach(PRICED, "revenue", {}, { from, to, seats: 60 });
  expect(await gain("Nanjing", "Beijing")).toMatchObject({ from: 1, to: 3, passengers: 60, revenue: "1140" });
  expect(await gain("Shanghai", "Nanjing")).toMatchObject({ passengers: 0, revenue: "360" });
  await expect(gain("Beijing", "Jinan")).rejects.toThrow('does not run from "Beijing" to "Jinan"');
});

test("a difference matches pairs by station when the stops differ", () => {
  const side = (stops, quotas) => ({
    stops: stopsOf(stops),
    controls: { quotas, planned: quotas, ceilings: quotas.map(() => Infinity), sold: quotas.map(() => 0) },
    served: quotas,
  });
  const { changes, unchanged } = quotaDifference(side("A B C", [5, 7, 2]), side("A C D", [7, 9, 0]));
  expect(
    changes.map(({ name, before, after }) => [name, before?.quota ?? null, after?.quota ?? null]),
  ).toEqual([
    ["A → D", null, 9],
    ["A → B", 5, null],
    ["B → C", 2, null],
    ["C → D", null, 0],
  ]);
  expect([changes.map(quotaChange), unchanged]).toEqual([[9, -5, -2, 0], 1]);
});
