import fc from "fast-check";
import { sum } from "@/lib/collections";
import { accuracyOf } from "@/lib/demand/forecasting/accuracy";
import { fitForecast, rangeOf } from "@/lib/demand/forecasting/forecast";
import { ranked } from "@/lib/demand/forecasting/ranked";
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

describe("a year of history or more", () => {
  const SIX = allTickets(4);
  const weekFrom = (forecast, first) => {
    const week = Array.from({ length: 7 }, (_, day) => on(forecast, first + day));
    return week[0].map((_, ticket) => sum(week.map((day) => day[ticket])) / 7);
  };
  function fitYearly(tickets, days, options) {
    const forecast = fitForecast(tickets, days, options);
    expect(forecast.method).toBe("yearly");
    return forecast;
  }

  test("the yearly method is tried only on a year that holds enough departures", () => {
    const days = salesDays(364, () => [100, 50, 80].map(count));
    const isTried = (some) => fitForecast(THREE, some).scores.some(({ method }) => method === "yearly");
    const seldom = days.filter((_, day) => day % 11 === 0);
    expect([days, days.slice(1), seldom].map(isTried)).toEqual([true, false, false]);
  });

  /** The first ticket gains what the last loses, so the train's total has no season. */
  const swung = (swing) => [200 + swing, 200, 200, 200, 200, 200 - swing];
  const wave = (day) => 80 * Math.sin((2 * Math.PI * day) / 364);

  test("each ticket has its own season", () => {
    const forecast = fitYearly(
      SIX,
      salesDays(637, (day) => swung(wave(day)).map(count)),
    );
    expectNear(weekFrom(forecast, 637 + 88), swung(0), 0.08);
    expectNear(weekFrom(forecast, 637 + 179), swung(80), 0.15);
  });

  test("a ticket's season that the second year did not repeat is expected less", () => {
    const swingAfter = (secondYear) => {
      const days = salesDays(637, (day) => swung((day < 364 ? 1 : secondYear) * wave(2 * day)).map(count));
      const forecast = fitYearly(SIX, days);
      return weekFrom(forecast, 637)[0] - weekFrom(forecast, 637 + 42)[0];
    };
    expect(swingAfter(1)).toBeGreaterThan(40);
    expect(Math.abs(swingAfter(0))).toBeLessThan(10);
  });

  test("a busy spell lifts the next days, and then fades", () => {
    const calm = salesDays(420, () => SIX.map(() => count(100)));
    const busy = salesDays(420, (day) => calm[day].passengers.map((value) => value + (day < 415 ? 0 : 10)));
    const [without, within] = [calm, busy].map((days) => fitYearly(SIX, days));
    const [soon, later] = [420, 476].map((day) => (sum(on(within, day)) - sum(on(without, day))) / 6);
    expect(soon).toBeGreaterThan(3);
    expect(later).toBeLessThan(soon / 3);
  });

  test("a lasting change of level hands over to a quicker method", () => {
    const days = salesDays(420, (day) => [100, 50, 80].map((mean) => count(day < 399 ? mean : 2 * mean)));
    expectNear(weekFrom(fitForecast(THREE, days), 441), [200, 100, 160], 0.1);
  });

  test("a small ticket's weekdays are learned from the whole year", () => {
    const tickets = allTickets(10);
    const mean = (ticket, weekday) => (weekday === 1 + (ticket % 7) ? 12 : 8);
    const forecast = fitYearly(
      tickets,
      salesDays(420, (_, weekday) => tickets.map((_, ticket) => count(mean(ticket, weekday)))),
    );
    const peaks = tickets.map((_, ticket) => on(forecast, 420 + (ticket % 7))[ticket]);
    expectNear(sum(peaks) / peaks.length, 12, 0.1);
  });

  test("crowded days, last week and a year ago, hardly move the forecast", () => {
    const days = salesDays(420, (day) => SIX.map(() => count(day === 417 || day === 60 ? 700 : 100)));
    expectNear(weekFrom(fitYearly(SIX, days), 420), Array(6).fill(100), 0.05);
  });

  test("parties that are usual for the train stay in its total", () => {
    const tickets = allTickets(12);
    const days = salesDays(420, () => tickets.map(() => count(1) + 20 * count(0.05)));
    expectNear(sum(weekFrom(fitYearly(tickets, days), 434)), 2 * tickets.length, 0.1);
  });

  test("a new ticket is forecast from its own days, and events are kept apart", () => {
    const isFair = (day) => day >= 405 && day < 412;
    const days = salesDays(420, (day) =>
      [100, day < 380 ? NaN : 50, 80].map((mean) => mean && count(isFair(day) ? 2 * mean : mean)),
    );
    const forecast = fitYearly(THREE, days, { events: [event("Fair", 405, null, 7), event("Fair", 430)] });
    expectNear(weekFrom(forecast, 420), [100, 50, 80], 0.06);
    expectNear(on(forecast, 430), [200, 100, 160], 0.1);
  });

  test("a train that was not running a year ago has no season", () => {
    const days = salesDays(500, (day) => [count(day < 60 ? 300 : 100)]);
    const forecast = fitYearly(
      ONE,
      days.filter((_, day) => day < 60 || day >= 160),
    );
    expectNear(weekFrom(forecast, 528), 100, 0.06);
  });

  test("ranges remember the rough months after calm ones", () => {
    const tickets = allTickets(8);
    const days = salesDays(448, (day) =>
      tickets.map(() => (day >= 378 && day < 420 ? count(100) : 10 * count(10))),
    );
    const forecast = fitYearly(tickets, days.slice(0, 420));
    const held = days.slice(420).flatMap(({ date, passengers }) => {
      const { demand, variance } = forecast.on(date);
      return demand.map((mean, ticket) => {
        const [low, high] = rangeOf(mean, variance[ticket]);
        return Number(low <= passengers[ticket] && passengers[ticket] <= high);
      });
    });
    // A range set on the calm weeks alone holds about a third.
    expect(sum(held) / held.length).toBeGreaterThan(0.5);
  });

  test("a tried week is forecast from the days before it", () => {
    const days = salesDays(420, () => [100, 50, 80].map(count));
    const earlier = fitYearly(THREE, days.slice(0, 413));
    expect(
      fitYearly(THREE, days)
        .trials.slice(-7)
        .map(({ demand }) => demand),
    ).toEqual(days.slice(413).map(({ date }) => earlier.on(date).demand));
  });

  test("any long history gives finite figures of 0 or more", () => {
    const figure = fc.oneof(fc.constantFrom(0, 0, 1, NaN, 0.5, 1e9), fc.nat(50));
    const spell = fc.array(figure, { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(
        fc.array(spell, { minLength: 1, maxLength: 30 }),
        fc.integer({ min: 1, max: 150 }),
        (spells, length) => {
          const days = salesDays(450, (day) => spells[Math.floor(day / length) % spells.length]);
          const forecast = fitForecast(THREE, days);
          const figures = [
            ...[400, 450, 500, 1200].flatMap((day) => Object.values(forecast.on(addDays(START, day))).flat()),
            ...forecast.scores.map(({ error }) => error ?? 0),
          ];
          expect(figures.filter((value) => !(value >= 0 && value < Infinity))).toEqual([]);
        },
      ),
      { numRuns: 60, seed: 1 },
    );
  });
});

test("ranked finds what sorting would", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(20), { minLength: 1, maxLength: 60, size: "max" }), (values) => {
      expect(values.map((_, index) => ranked(values, index))).toEqual(values.toSorted((a, b) => a - b));
    }),
  );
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
