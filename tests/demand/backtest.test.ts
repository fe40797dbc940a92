import { RULE_IDS } from "@/lib/claims/rules/registry";
import { backtest } from "@/lib/demand/backtest/backtest";
import { candidatesFor, contendersAmong, onSaleCandidates } from "@/lib/demand/backtest/candidates";
import { policyPlanner } from "@/lib/demand/backtest/plan-candidates";
import { knownBy } from "@/lib/demand/backtest/replay-day";
import { recordKnowing } from "@/lib/demand/backtest/train-history";
import { BACKTEST_DEFAULTS } from "@/lib/demand/backtest/vocabulary";
import { ASSUMED_CURVE } from "@/lib/demand/bookings/booking-curve";
import { departureOf } from "@/lib/demand/departure/departure";
import { fitForecast } from "@/lib/demand/forecasting/forecast";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { settingsOf, termsOf } from "@/lib/schemas/plan-settings";
import { reportOfBacktest } from "@/lib/schemas/results/backtests";
import { addDays, datesFrom } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";
import { stopsOf } from "../support/lines";
import { planDeparture } from "../support/planning";

const FROM = "2025-03-15";
const OWN_RULE = { ownRule: { groups: [{ name: "All", tickets: {}, speeds: [1] }] } };
const stops = stopsOf("A B C D");

/** Short trips over the middle segment crowd out through passengers, unless quotas stop them. */
function train({ seats = 100, means = [10, 5, 80, 120, 5, 10], settings = OWN_RULE, ...changes } = {}) {
  const random = seededRandom(7);
  return {
    train: "T",
    className: "",
    stops,
    fares: ["1", "2", "3", "1", "2", "1.5"],
    days: datesFrom("2025-03-01", 20).map((date) => ({
      date,
      passengers: Float64Array.from(means, (mean) => Math.round(mean * (0.8 + 0.4 * random()))),
    })),
    seatsOn: () => [seats, seats, seats],
    forecastFrom: (known) => fitForecast(ticketsOf(stops), known),
    curveFrom: () => ASSUMED_CURVE,
    shared: termsOf(settings),
    ...changes,
  };
}

test("a train with no sales on the dates is said to be left out", async () => {
  const { trains, notes } = await run([train(), train({ train: "Idle", days: [] })]);
  expect([trains.length, notes]).toEqual([1, ["Left out 1 train or class with no sales on these dates."]]);
});

const tripledFrom = (first, history = train()) => ({
  ...history,
  days: history.days.map((day) =>
    day.date < first ? day : { ...day, passengers: day.passengers.map((count) => 3 * count).reverse() },
  ),
});

async function run(histories, options = {}) {
  const result = reportOfBacktest(
    await backtest(
      { size: histories.length, histories },
      { ...BACKTEST_DEFAULTS, runs: 4, from: FROM, ...options },
    ),
  );
  return { ...result, by: Object.fromEntries(result.policies.map((policy) => [policy.id, policy])) };
}

const departureAsForeseen = (history, date, leadDays) =>
  departureOf(recordKnowing(history, knownBy(history.days, date, leadDays)), date, addDays(date, -leadDays))
    .inputs;

describe("later data cannot change", () => {
  async function plansOn(history, date, leadDays) {
    const plan = policyPlanner(departureAsForeseen(history, date, leadDays));
    const plans = await Promise.all(candidatesFor(history, "load", ASSUMED_CURVE).map(plan));
    return plans.map(({ allocation: { quotas, pool } }) => ({ quotas, pool }));
  }

  test.each([
    [1, FROM, "2025-03-14"],
    [5, "2025-03-11", "2025-03-10"],
  ])("any plan made %i days ahead, though the day before can", async (leadDays, unknown, known) => {
    const plans = await plansOn(train(), FROM, leadDays);
    expect(await plansOn(tripledFrom(unknown), FROM, leadDays)).toEqual(plans);
    expect(await plansOn(tripledFrom(known), FROM, leadDays)).not.toEqual(plans);
  });

  test("an earlier period's result", async () => {
    const options = { to: "2025-03-16", peakShare: 0.5 };
    expect(await run([tripledFrom("2025-03-17")], options)).toEqual(await run([train()], options));
  });

  test("the recommendation, or the seats", async () => {
    const [before, after] = [
      await run([train()], { peakShare: 0.5 }),
      await run([tripledFrom(FROM)], { peakShare: 0.5 }),
    ];
    const { recommendation, seats } = before.trains[0];
    expect(after.trains[0]).toMatchObject({ recommendation, seats });
    expect(after.requests).toBeGreaterThan(before.requests);
  });
});

test("every policy is tested with the quotas and pool that planning it gives", async () => {
  const departure = departureAsForeseen(train(), FROM, 1);
  const plan = policyPlanner(departure);
  for (const candidate of candidatesFor(train(), "revenue", ASSUMED_CURVE)) {
    const { quotas, pool } = (await planDeparture(departure, candidate.rule, settingsOf(candidate))).outcome;
    expect((await plan(candidate)).allocation).toMatchObject({ quotas, pool });
  }
});

test("every rule is tested both ways, nothing beats hindsight, and the figures add up", async () => {
  const { by, policies, requests, departures } = await run([train()]);
  expect(Object.keys(by)).toEqual(expect.arrayContaining(RULE_IDS.flatMap((rule) => [rule, `${rule}+pool`])));
  for (const policy of policies) {
    for (const measure of ["passengers", "seatSegments", "revenue"]) {
      expect(policy[measure]).toBeLessThanOrEqual(by.hindsight[measure]);
      expect(policy[measure]).toBeGreaterThanOrEqual(policy.intervals[measure][0]);
      expect(policy[measure]).toBeLessThanOrEqual(policy.intervals[measure][1]);
    }
    expect(policy.passengers + policy.refused).toBeCloseTo(requests);
    expect(policy.seatSegments + policy.emptySeats).toBeCloseTo(300 * departures);
  }
  expect(by["max-load"].worstStations[0].station).toBe("B");
  expect(by["max-load"].worstService).toBeLessThan(by["first-come"].worstService);
});

test("quotas are recommended where they pay, and do pay on the later days", async () => {
  const { trains, by } = await run([train()]);
  expect(trains[0].recommendation.verdict).toBe("better");
  expect(by.recommended.seatSegments).toBe(by[trains[0].recommendation.id].seatSegments);
  expect(by.recommended.intervals.gain[0]).toBeGreaterThan(0.2);
});

test("first come is as good where everyone fits, or where long trips book first anyway", async () => {
  for (const { trains } of [
    await run([train({ seats: 900 })]),
    await run([train()], { order: "long-first" }),
  ])
    expect(trains[0].recommendation).toMatchObject({ id: "first-come", verdict: "first-come-as-good" });
});

test("a short past recommends first come, and a day with no past is left out", async () => {
  const { trains, departures, notes } = await run([train()], { from: "2025-03-01", to: "2025-03-03" });
  expect([trains[0].recommendation.verdict, departures]).toEqual(["too-little-history", 2]);
  expect(notes).toEqual([expect.stringContaining("Left out 1 departure")]);
});

test("trains add up, each as when tested alone, and the seed changes only the order of requests", async () => {
  const other = train({ train: "U", seats: 150 });
  const [one, two, both] = [await run([train()]), await run([other]), await run([train(), other])];
  expect(both.by["cp+pool"].passengers).toBeCloseTo(
    one.by["cp+pool"].passengers + two.by["cp+pool"].passengers,
  );
  const reseeded = await run([train()], { seed: 2 });
  expect(reseeded.by.cp.passengers).toBe(one.by.cp.passengers);
  expect(reseeded.by["first-come"].seatSegments).not.toBe(one.by["first-come"].seatSegments);
});

test("limits bind every policy and hindsight, and a waiting list counts as requests", async () => {
  const settings = { ticketLimits: [{ origin: "A", destination: "D", closed: true }] };
  const closed = await run([train({ means: [0, 0, 50, 0, 0, 0], settings })]);
  expect(new Set(closed.policies.map(({ passengers }) => passengers))).toEqual(new Set([0]));
  const days = train().days.map((day) => ({ ...day, waitlisted: Float64Array.of(5, 0, 0, 0, 0, 0) }));
  expect((await run([train({ days })])).requests).toBe((await run([train()])).requests + 30);
});

test("what cannot be done is said", async () => {
  const unpriced = train({ fares: Array(6).fill(null) });
  expect((await run([unpriced])).unavailable).toContainEqual({
    id: "revenue",
    reason: expect.stringContaining("no fares"),
  });
  await expect(run([unpriced], { aim: "revenue" })).rejects.toThrow("Train T: There are no fares");
  await expect(run([train()], { from: "2026-01-01" })).rejects.toThrow("nothing to replay");
  await expect(run([train()], { to: "2025-01-01" })).rejects.toThrow("before the first");
});

describe("as booked", () => {
  const options = { order: "as-booked", runs: 2 };

  test("no plan sees its own day: the choice stays when the test days are tripled", async () => {
    const [plain, tripled] = [await run([train()], options), await run([tripledFrom(FROM)], options)];
    expect(tripled.trains[0].recommendation).toEqual(plain.trains[0].recommendation);
    expect(tripled.by["first-come"].refused).toBeGreaterThan(plain.by["first-come"].refused);
  });

  test("planning again beats first come, and is recommended only to those who can do it", async () => {
    const crowded = train({ means: [5, 100, 100, 5, 5, 5] });
    // A plan made weeks ahead needs departures before those weeks to learn from.
    crowded.days.unshift(...datesFrom("2024-11-01", 20).map((date, day) => ({ ...crowded.days[day], date })));
    const { by, trains } = await run([crowded], options);
    expect(by["aim-load+again"].seatSegments).toBeGreaterThan(by["first-come"].seatSegments);
    expect(by["aim-load+again"].seatSegments).toBeLessThanOrEqual(by.hindsight.seatSegments);
    expect(trains[0].recommendation.verdict).toBe("better");
    const repeated = (planOnce) =>
      contendersAmong(onSaleCandidates(crowded, "load"), { aim: "load", planOnce })
        .filter(({ replans }) => replans)
        .map(({ id }) => id);
    expect([repeated(false), repeated(true)]).toEqual([["aim-load+again"], []]);
  });
});
