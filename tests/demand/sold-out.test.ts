import { sum } from "@/lib/collections";
import { fitForecast } from "@/lib/demand/forecasting/forecast";
import { fitCensoredNormal } from "@/lib/demand/history/censored-normal";
import { correctSales } from "@/lib/demand/history/correct-sales";
import { summariseSoldOut } from "@/lib/demand/history/summarise-sold-out";
import { normalAbove, normalDensity } from "@/lib/statistics/normal";
import { allTickets, expectNear, poissonCounts, salesDays } from "../support/sales";

const [ONE, THREE] = [allTickets(2), allTickets(3)];
const meanOf = (days, field, ticket = 0) => sum(days.map((day) => day[field][ticket])) / days.length;
const capped = (days, cap) =>
  days.map(({ date, passengers }) => ({ date, passengers: passengers.map((value) => Math.min(value, cap)) }));
const flagged = (days, cap) =>
  days.map((day) => ({ ...day, soldOut: Uint8Array.from(day.passengers, (value) => value >= cap) }));
const count = poissonCounts(3);
const DEMAND = salesDays(91, () => [count(60) + 8 * count(5)]);
const TRUE_MEAN = meanOf(DEMAND, "passengers");

test("EM reaches the most likely normal", () => {
  const values = [3, 5, 6, 8, 9, 10, 10, 10, 7].map((value, index) => ({ value, isCensored: index > 4 }));
  const likelihood = (mean, deviation) =>
    sum(
      values.map(({ value, isCensored }) =>
        Math.log(
          isCensored
            ? normalAbove((value - mean) / deviation)
            : normalDensity((value - mean) / deviation) / deviation,
        ),
      ),
    );
  const {
    means: [mean],
    deviation,
  } = fitCensoredNormal(values);
  for (const step of [-0.01, 0.01]) {
    expect(likelihood(mean + step, deviation)).toBeLessThan(likelihood(mean, deviation));
    expect(likelihood(mean, deviation + step)).toBeLessThan(likelihood(mean, deviation));
  }
});

test.each([
  ["flags", (days) => flagged(days, 100), {}],
  ["the quota", (days) => days, { quotasOn: () => [100] }],
  ["a full segment", (days) => days, { seatsOn: () => [102] }],
])("sales that %s show to be capped are corrected", (_, mark, limits) => {
  const sales = mark(capped(DEMAND, 100));
  const corrected = correctSales(ONE, sales, limits);
  const lost = TRUE_MEAN - meanOf(corrected, "sales");
  expect(lost).toBeGreaterThan(5);
  expect(Math.abs(TRUE_MEAN - meanOf(corrected, "demand"))).toBeLessThan(lost / 2);
  expect(corrected.filter(({ sales, demand }) => sales[0] < 97 && demand[0] !== sales[0])).toEqual([]);
  expect(fitForecast(ONE, sales, limits).on("2025-04-07").demand[0]).toBeGreaterThan(
    fitForecast(ONE, capped(DEMAND, 100)).on("2025-04-07").demand[0],
  );
});

test("a waiting list is added as it stands", () => {
  const days = flagged(
    salesDays(5, () => [100]),
    100,
  ).map((day) => ({ ...day, waitlisted: Float64Array.of(25) }));
  expect(summariseSoldOut(1, correctSales(ONE, days))).toEqual([
    { ticket: 0, days: 5, soldOutDays: 5, sales: 100, demand: 125, isAlways: false },
  ]);
});

test("a ticket that always sold out is flagged, and raised only a little", () => {
  const days = flagged(
    salesDays(20, (day) => [100, 10, day < 5 ? 100 : 90]),
    100,
  );
  const summaries = summariseSoldOut(3, correctSales(THREE, days));
  expect(summaries.map(({ ticket, isAlways }) => [ticket, isAlways])).toEqual([
    [0, true],
    [2, false],
  ]);
  expectNear(summaries[0].demand, 108, 0.01);
});

test("tickets on a full segment grow in step, and the others stay", () => {
  const days = capped(DEMAND, 100).map(({ date, passengers: [load] }) => ({
    date,
    passengers: Float64Array.of(0.75 * load, 0.25 * load, 9),
  }));
  const full = correctSales(THREE, days, { seatsOn: () => [100, 100] }).filter(({ soldOut }) => soldOut);
  expect(full.length).toBeGreaterThan(30);
  for (const { demand, soldOut } of full) {
    expect([...soldOut]).toEqual([1, 1, 0]);
    expectNear([demand[0] / demand[1], demand[2]], [3, 9], 1e-9);
  }
});

test.each([
  ["takes standing passengers", { seatsOn: () => [100] }],
  ["is said to have no seats", { seatsOn: () => [0] }],
  ["has no known seats", { seatsOn: () => [] }],
])("nothing is inferred for a train that %s", (_, limits) => {
  expect(summariseSoldOut(1, correctSales(ONE, DEMAND, limits))).toEqual([]);
});

test("quotas that sales went past did not hold, and a ticket with no quota was not on sale", () => {
  const days = salesDays(2, (day) => [10, day === 0 ? 30 : 20, 0]);
  const [broken, held] = correctSales(THREE, days, { quotasOn: () => [10, 20, 0] });
  expect([broken.soldOut, [...broken.demand]]).toEqual([undefined, [10, 30, 0]]);
  expect([[...held.soldOut], held.demand[2]]).toEqual([[1, 1, 0], NaN]);
});
