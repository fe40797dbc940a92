import fc from "fast-check";
import { sum } from "@/lib/collections";
import { accuracyOf } from "@/lib/demand/forecasting/accuracy";
import { fitForecast, rangeOf } from "@/lib/demand/forecasting/forecast";
import { addDays } from "@/lib/service-date";
import { allTickets, expectNear, poissonCounts, salesDays, START } from "../support/sales";

const [ONE, THREE] = [allTickets(2), allTickets(3)];
const on = (forecast, day) => forecast.on(addDays(START, day)).demand;
const event = (name, day, percent = null, length = 1) => ({
  name,
  first: addDays(START, day),
  last: addDays(START, day + length - 1),
  percent,
});
let count;
beforeEach(() => (count = poissonCounts(1)));

test.each([1, 3, 30])("%d days of steady sales forecast the same", (days) => {
  expectNear(
    on(
      fitForecast(
        THREE,
        salesDays(days, () => [40, 0, 7]),
      ),
      days,
    ),
    [40, 0, 7],
    1e-9,
  );
});

test("no history forecasts no demand", () => {
  expect(fitForecast(THREE, []).on(START)).toEqual({ demand: [0, 0, 0], variance: [0, 0, 0] });
});

test("each ticket keeps its own weekly pattern", () => {
  const means = (weekday) => [weekday === 5 ? 300 : 100, weekday > 5 ? 50 : 200, 100];
  const forecast = fitForecast(
    THREE,
    salesDays(56, (_, weekday) => means(weekday).map(count)),
  );
  for (const weekday of [2, 5, 7]) expectNear(on(forecast, 55 + weekday), means(weekday), 0.12);
});

test("tickets too small to show a pattern take it from their station", () => {
  const tickets = allTickets(20);
  const mean = ({ from }, weekday) => (from === 0 && weekday === 5 ? 6 : 2);
  const forecast = fitForecast(
    tickets,
    salesDays(42, (_, weekday) => tickets.map((ticket) => count(mean(ticket, weekday)))),
  );
  const fromFirst = (day) => sum(on(forecast, day).slice(0, 19));
  expect(forecast.method).toMatch(/^pooled/);
  expectNear(fromFirst(46) / fromFirst(44), 3, 0.2);
  const errorOf = (method) => forecast.scores.find((score) => score.method === method).error;
  expect(errorOf(forecast.method)).toBeLessThan(errorOf("weekday-mean"));
});

test("a long route of rare tickets keeps its total", () => {
  const tickets = allTickets(60);
  const forecast = fitForecast(
    tickets,
    salesDays(21, () => tickets.map(() => count(0.3))),
  );
  expectNear(sum(on(forecast, 21)), 0.3 * tickets.length, 0.06);
});

test("a new level is followed within two weeks", () => {
  const forecast = fitForecast(
    THREE,
    salesDays(70, (day) => [100, 50, 80].map((mean) => count(day < 56 ? mean : 2 * mean))),
  );
  expectNear(on(forecast, 70), [200, 100, 160], 0.15);
});

test.each([
  ["a crowded day", [900, 450, 700]],
  ["a strike", [3, 1, 2]],
  ["one party", [100, 600, 80]],
  ["a day on which the train did not run", [0, 0, 0]],
])("%s hardly moves the forecast", (_, odd) => {
  const forecast = fitForecast(
    THREE,
    salesDays(35, (day) => (day === 33 ? odd : [100, 50, 80].map(count))),
  );
  const week = [35, 36, 37, 38, 39, 40, 41].map((day) => on(forecast, day));
  expectNear(
    THREE.map((_, ticket) => sum(week.map((day) => day[ticket])) / 7),
    [100, 50, 80],
    0.08,
  );
  expectNear(sum(on(forecast, 40)), 230, 0.08);
});

test("days with no train, and days on which a ticket was not offered, are not zeros", () => {
  const days = salesDays(42, (day) => [60, day < 35 ? NaN : 30, 10]).filter((_, day) => day % 3 > 0);
  expectNear(on(fitForecast(THREE, days), 42), [60, 30, 10], 0.01);
});

test("a class that is often empty is forecast at its mean, not its median", () => {
  const days = salesDays(84, () => [0.2, 0.3, 0.1].map(count));
  const forecast = fitForecast(THREE, days);
  expect(forecast.days).toHaveLength(84);
  expectNear(sum([84, 85, 86, 87, 88, 89, 90].flatMap((day) => on(forecast, day))) / 7, 0.6, 0.4);
});

test("last year's season is expected again", () => {
  const level = (day) => 200 + 80 * Math.sin((2 * Math.PI * day) / 364);
  const forecast = fitForecast(
    ONE,
    salesDays(728, (day) => [count(level(day))]),
  );
  for (const day of [735, 819, 1001]) expectNear(on(forecast, day), level(day), 0.1);
});

describe("events", () => {
  const history = () =>
    salesDays(42, (day) => (day === 10 || day === 38 ? [300, 50, 50] : [100, 50, 50]).map(count));
  const past = [event("Fair", 10), event("FAIR", 38)];

  test("one is forecast like past ones of its name, which leave ordinary days alone", () => {
    const forecast = fitForecast(THREE, history(), { events: [...past, event("Fair", 45)] });
    expectNear(on(forecast, 45)[0], 300, 0.15);
    expectNear(sum(on(forecast, 45)), 400, 0.1);
    expectNear(on(forecast, 52), [100, 50, 50], 0.1);
    expect(forecast.eventOn(addDays(START, 45))).toMatchObject({ name: "Fair", from: "history" });
  });

  test("a stated change holds, and the shorter of two events wins", () => {
    const forecast = fitForecast(THREE, history(), {
      events: [...past, event("Summer", 43, 50, 9), event("Works", 45, -100)],
    });
    expectNear(sum(on(forecast, 44)) / sum(on(forecast, 58)), 1.5, 1e-9);
    expect(on(forecast, 45)).toEqual([0, 0, 0]);
  });

  test("one that was never seen only widens the range", () => {
    const forecast = fitForecast(THREE, history(), { events: [...past, event("Final", 43)] });
    const [during, after] = [43, 50].map((day) => forecast.on(addDays(START, day)));
    expect(during.demand).toEqual(after.demand);
    expect(during.variance[0]).toBeGreaterThan(3 * after.variance[0]);
  });
});

test("ranges hold about four unseen outcomes in five, with little bias", () => {
  const tickets = allTickets(12);
  const days = salesDays(77, () => tickets.map((_, ticket) => count(10 + ticket) + 3 * count(4)));
  const forecast = fitForecast(tickets, days.slice(0, 70));
  const held = days.slice(70).flatMap(({ date, passengers }) => {
    const { demand, variance } = forecast.on(date);
    return demand.map((mean, ticket) => {
      const [low, high] = rangeOf(mean, variance[ticket]);
      return Number(low <= passengers[ticket] && passengers[ticket] <= high);
    });
  });
  expectNear(sum(held) / held.length, 0.82, 0.07);
  expect(Math.abs(accuracyOf(forecast.trials).bias)).toBeLessThan(0.02);
});

test("a simple method that does clearly better is chosen", () => {
  const forecast = fitForecast(
    ONE,
    salesDays(56, (day, weekday) => [weekday === 1 ? 100 + 100 * Math.floor(day / 7) : 100 * weekday]),
  );
  expect(forecast.method).toBe("last-week");
});

test("a tried week is forecast from the days before it", () => {
  const days = salesDays(28, () => [100, 50, 80].map(count));
  const { trials, method } = fitForecast(THREE, days);
  const earlier = fitForecast(THREE, days.slice(0, 21));
  expect([method, earlier.method]).toEqual(["pooled", "pooled"]);
  expect(trials.slice(-7).map(({ demand }) => demand)).toEqual(
    days.slice(21).map(({ date }) => earlier.on(date).demand),
  );
});

test("any history gives finite figures of 0 or more, and is left as it was", () => {
  const figure = fc.oneof(fc.constantFrom(0, 0, 1, NaN, 0.5, 1e9), fc.nat(50));
  const three = (value) => fc.array(value, { minLength: 3, maxLength: 3 });
  const day = fc.record({ passengers: three(figure), soldOut: fc.option(three(fc.nat(1))) });
  fc.assert(
    fc.property(
      fc.array(day, { maxLength: 40, size: "max" }),
      fc.integer({ min: 1, max: 20 }),
      (given, step) => {
        const build = () =>
          given.map(({ passengers, soldOut }, index) => ({
            date: addDays(START, index * step),
            passengers: Float64Array.from(passengers),
            ...(soldOut && { soldOut: Uint8Array.from(soldOut) }),
          }));
        const days = build();
        const events = [event("Fair", 2, null, 3), event("Fair", 901)];
        const forecast = fitForecast(THREE, days, { events, seatsOn: () => [50, 50] });
        const figures = [900, 901].flatMap((ahead) =>
          Object.values(forecast.on(addDays(START, ahead))).flat(),
        );
        expect(figures.filter((value) => !(value >= 0 && value < Infinity))).toEqual([]);
        expect(days).toEqual(build());
      },
    ),
    { numRuns: 300 },
  );
});
