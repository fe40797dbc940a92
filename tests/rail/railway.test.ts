import fc from "fast-check";
import { sum } from "@/lib/collections";
import { surveyRailway } from "@/lib/library";
import { fillSeats } from "@/lib/rail/railway/seat-flow";
import { callsOnStretch, pointsBetween } from "@/lib/rail/railway/stretch";
import { stopsOf } from "../support/lines";
import { forAllAsync } from "../support/property";

const DATE = "2025-03-05";

/** From calls such as "A 08:00, B 09:00", or "A, B" with no times, and demand such as { AB: 150 }. */
function departure(train, calls, demand, more) {
  const parts = calls.split(", ").map((call) => call.split(" "));
  return {
    train,
    date: DATE,
    seats: 100,
    stops: parts.map(([name]) => name),
    times: parts[0][1] && parts.map(([, time]) => ({ arrival: time, departure: time })),
    tickets: Object.entries(demand).map(([[origin, destination], passengers]) => ({
      origin,
      destination,
      passengers,
    })),
    ...more,
  };
}
const FULL = departure("Full", "A 08:00, B 10:00", { AB: 150 });
const moved = async (others, options, own = FULL) =>
  (await surveyRailway([own, ...others], { date: DATE, ...options })).total.couldMove;

test.each([
  ["leaves just a window later", 50, "A 10:00, B 12:00"],
  ["leaves a minute after that", 0, "A 10:01, B 11:00"],
  ["leaves just a window earlier", 50, "A 06:00, B 07:00"],
  ["leaves a minute before that", 0, "A 05:59, B 10:00"],
  ["is too slow", 0, "A 08:30, B 12:01"],
  ["runs the other way", 0, "B 08:00, A 10:00"],
  ["has no times", 50, "A, B"],
  ["has no times, and runs on another date", 0, "A, B", { date: "2025-03-04" }],
  ["is of another class", 0, "A 08:00, B 10:00", { class: "First" }],
  ["set out on the day before", 50, "X 22:00, A 31:30, B 33:30", { date: "2025-03-04" }],
  ["gets there on the day after", 0, "X 22:00, A 31:30, B 33:30"],
])("a train that %s takes %i of 50", async (_, expected, calls, more = {}) => {
  expect(await moved([departure("Other", calls, {}, more)])).toBe(expected);
});

test("stations of one city count as one", async () => {
  const other = departure("Other", "C 08:30, B 10:00", {});
  expect([await moved([other]), await moved([other], { cities: { A: "Town", C: "town" } })]).toEqual([0, 50]);
});

test("a free seat is counted once, and for the pairs that let most people move", async () => {
  const calls = "A 08:00, B 09:00, C 10:00";
  const { pairs, stations, total } = await surveyRailway(
    [departure("Full", calls, { AB: 100, AC: 100, BC: 100 }), departure("Other", calls, { AC: 70 })],
    { date: DATE, rule: "cp" },
  );
  expect(pairs.map(Object.values)).toEqual([
    ["A", "C", 2, 170, 120, 50, 0, 50],
    ["A", "B", 2, 100, 50, 50, 30, 20],
    ["B", "C", 2, 100, 50, 50, 30, 20],
  ]);
  expect(stations.map(Object.values)).toEqual([
    ["A", 2, 270, 170, 100, 30, 70],
    ["B", 2, 100, 50, 50, 30, 20],
  ]);
  expect(total).toEqual({ demand: 370, carried: 220, refused: 150, couldMove: 60, leftBehind: 90 });
});

test("bad departures are refused by their place in the list", async () => {
  await expect(moved([FULL])).rejects.toThrow("departures.1: train Full is given twice");
  await expect(moved([departure("Other", "A 8, B 10:00", {})])).rejects.toThrow("Give a time such as 07:45");
});

/** Tries every whole number of people on every option. */
function bestByTrying([option, ...rest], wants, free) {
  if (!option) return [0, 0];
  const { want, train, from, to, change } = option;
  const outcomes = [];
  for (let people = 0; people <= Math.min(wants[want], ...free[train].slice(from, to)); people++) {
    const left = free[train].map((seats, segment) =>
      from <= segment && segment < to ? seats - people : seats,
    );
    const [more, minutes] = bestByTrying(
      rest,
      wants.with(want, wants[want] - people),
      free.with(train, left),
    );
    outcomes.push([more + people, minutes + people * change]);
  }
  return outcomes.sort((a, b) => b[0] - a[0] || a[1] - b[1])[0];
}

test("the flow moves the most people, and then changes their times least, as trying everything does", () => {
  const counts = (length, most) => fc.array(fc.nat(most), { minLength: length, maxLength: length });
  const option = fc
    .record({ want: fc.nat(3), train: fc.nat(2), from: fc.nat(2), length: fc.nat(2), change: fc.nat(120) })
    .map((own) => ({ ...own, to: Math.min(3, own.from + own.length + 1) }));
  const problem = fc.record({
    wants: counts(4, 3),
    free: fc.array(counts(3, 3), { minLength: 3, maxLength: 3 }),
    options: fc.array(option, { maxLength: 10, size: "max" }),
  });
  return forAllAsync(problem, async ({ wants, free, options }) => {
    const [left, seats] = [wants.map((people) => ({ people })), structuredClone(free)];
    const taken = await fillSeats(
      options.map((own) => ({ ...own, limits: [], want: left[own.want], free: seats[own.train] })),
    );
    expect([sum(taken), sum(taken.map((people, place) => people * options[place].change))]).toEqual(
      bestByTrying(options, wants, free),
    );
    expect(Math.min(...seats.flat(), ...left.map(({ people }) => people))).toBeGreaterThanOrEqual(0);
  });
});

test("where the linear program splits people, whole ones are found", async () => {
  // Five rides block each other in a ring, so half a person on each would give two and a half.
  const [first, second, third] = [1, 1, 1].map((people) => ({ people }));
  const [one, two] = [[1, 1], [1]];
  const ride = (want, free, from, to) => ({ want, limits: [], free, from, to, change: 0 });
  const taken = await fillSeats([
    ride(first, one, 0, 1),
    ride(third, one, 0, 2),
    ride(second, one, 1, 2),
    ride(second, two, 0, 1),
    ride(first, two, 0, 1),
  ]);
  expect([sum(taken), taken.every(Number.isInteger)]).toEqual([2, true]);
});

test("a stretch has every train's stations in running order, and a train joins it where it can", () => {
  const stationOf = ({ station }) => station;
  const lines = ["X A B D E", "A C D E", "E D A"].map((text) => ({ stops: stopsOf(text) }));
  const points = pointsBetween(lines, "A", "E", stationOf).map(({ stop }) => stop.station);
  expect(points).toEqual(["A", "B", "C", "D", "E"]);
  const places = new Map(points.map((station, place) => [station, place]));
  const callsOf = (text) => callsOnStretch(stopsOf(text), places, stationOf).map(({ stop }) => stop);
  expect([callsOf("Y B Z E"), callsOf("E D A").length]).toEqual([[1, 3], 1]);
});
