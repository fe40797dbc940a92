import fc from "fast-check";
import { zeros } from "@/lib/collections";
import { carryCoaches, seatsOfCoaches } from "@/lib/rail/network/coaches";
import { assignSeats } from "@/lib/rail/seating/assign-seats";
import { heldSeats } from "@/lib/rail/seating/held-seats";
import { poolRuns } from "@/lib/rail/seating/pool-runs";
import { seatsIn } from "@/lib/rail/seating/seat-chart";
import { forAllAsync } from "../support/property";
import { heldIn, movedBetween, seatsByRide, throughCoaches, throughPool } from "../support/seating";

const ride = (from, to, count) => ({ from, to, count });
const coach = (name, seats, from, to) => ({ name, seats, from, to });
const seat = (coaches, rides, { usable, previous } = {}) =>
  assignSeats(
    {
      coaches,
      rides,
      usable:
        usable ??
        seatsOfCoaches(Math.max(...rides.map(({ to }) => to), ...coaches.map(({ to }) => to)), coaches),
    },
    previous,
  );

const stretches = (segments) =>
  fc
    .tuple(fc.nat(segments - 1), fc.nat(segments - 1))
    .map((ends) => ({ from: Math.min(...ends), to: Math.max(...ends) + 1 }));

/** Rides may repeat a pair, and may exceed the seats. `later` are the counts of a plan that replaces the first. */
function problems({ segments: most = 9, seats = 12, rideCount = 25, isThrough = false } = {}) {
  return fc.integer({ min: 1, max: most }).chain((segments) => {
    const whole = fc.constant({ from: 0, to: segments });
    return fc
      .record({
        coaches: fc.array(
          fc.tuple(
            fc.integer({ min: 1, max: seats }),
            isThrough ? whole : fc.oneof(whole, stretches(segments)),
          ),
          { minLength: 1, maxLength: 4 },
        ),
        rides: fc.array(fc.tuple(stretches(segments), fc.nat(seats), fc.nat(seats)), {
          maxLength: rideCount,
          size: "max",
        }),
        blocked: fc.array(fc.tuple(stretches(segments), fc.nat(3)), { maxLength: 2 }),
      })
      .map((given) => {
        const coaches = given.coaches.map(([count, ends], index) => ({
          name: `C${index}`,
          seats: count,
          ...ends,
        }));
        const off = seatsOfCoaches(
          segments,
          given.blocked.map(([ends, count]) => ({ ...ends, seats: count })),
        );
        return {
          coaches,
          usable: seatsOfCoaches(segments, coaches).map((count, segment) =>
            Math.max(0, count - off[segment]),
          ),
          rides: given.rides.map(([ends, count]) => ({ ...ends, count })),
          later: given.rides.map(([ends, , count]) => ({ ...ends, count })),
        };
      });
  });
}

/** Cuts rides to the seats, as any rule does. */
function within(usable, rides) {
  const free = [...usable];
  return rides.map(({ from, to, count }) => {
    const fitting = Math.min(count, ...free.slice(from, to));
    for (let segment = from; segment < to; segment++) free[segment] -= fitting;
    return { from, to, count: fitting };
  });
}

function expectSound({ coaches, usable }, chart) {
  const uses = coaches.map(({ seats }) => Array.from({ length: seats }, () => zeros(usable.length)));
  for (const { coach, first, count, from, to } of [...chart.blocks, ...chart.blocked, ...poolRuns(chart)])
    for (let number = first; number < first + count; number++)
      for (let segment = from; segment < to; segment++) uses[coach][number - 1][segment] += 1;
  // Each seat is a ticket's, blocked or in the pool exactly once on each segment that its coach runs.
  expect(uses).toEqual(
    coaches.map(({ seats, from, to }) =>
      Array(seats).fill(usable.map((_, at) => Number(from <= at && at < to))),
    ),
  );
  expect(
    seatsOfCoaches(
      usable.length,
      chart.blocked.map((run) => ({ ...run, seats: run.count })),
    ),
  ).toEqual(seatsOfCoaches(usable.length, coaches).map((seats, segment) => seats - usable[segment]));
  expect(
    chart.blocks.filter(
      ({ ride, from, to }) => chart.rides[ride].from !== from || chart.rides[ride].to !== to,
    ),
  ).toEqual([]);
  expect(
    seatsByRide(chart).map(
      (seats, index) => seats.length + seatsIn(chart.unseated.filter((entry) => entry.ride === index)),
    ),
  ).toEqual(chart.rides.map(({ count }) => count));
}

test("no seat is used twice on a segment, and each ticket has exactly its seats or is said to lack them", () =>
  forAllAsync(
    problems(),
    async (problem) => {
      for (const fit of [(rides) => rides, (rides) => within(problem.usable, rides)]) {
        const first = await assignSeats({ ...problem, rides: fit(problem.rides) });
        expectSound(problem, first);
        const replacing = { ...problem, rides: fit(problem.later) };
        const second = await assignSeats(replacing, heldIn(first));
        expectSound(problem, second);
        expect(second.moved).toBe(movedBetween(first, second));
        expect(seatsIn(second.unseated)).toBe(seatsIn((await assignSeats(replacing)).unseated));
      }
    },
    150,
  ));

test("with through coaches, everyone is seated, and the pool's runs are as long as can be", () =>
  forAllAsync(problems({ isThrough: true }), async (problem) => {
    const rides = within(problem.usable, problem.rides);
    const chart = await assignSeats({ ...problem, rides });
    expect(chart.unseated).toEqual([]);
    const loads = seatsOfCoaches(
      problem.usable.length,
      rides.map((own) => ({ ...own, seats: own.count })),
    );
    const pool = problem.usable.map((seats, segment) => seats - loads[segment]);
    const runs = poolRuns(chart);
    for (let from = 0; from < pool.length; from++)
      for (let to = from + 1; to <= pool.length; to++)
        expect(throughPool(runs, from, to)).toBe(Math.min(...pool.slice(from, to)));
  }));

test("a plan that is the same, or only smaller, moves no seat", () =>
  forAllAsync(problems(), async (problem) => {
    const rides = within(problem.usable, problem.rides);
    const first = await assignSeats({ ...problem, rides });
    const seated = seatsByRide(first).map((seats) => seats.length);
    const smaller = rides.map((own, index) => ({
      ...own,
      count: Math.min(seated[index], problem.later[index].count),
    }));
    expect((await assignSeats({ ...problem, rides }, heldIn(first))).blocks).toEqual(first.blocks);
    expect((await assignSeats({ ...problem, rides: smaller }, heldIn(first))).moved).toBe(0);
  }));

/** Tries every seat, or none, for every passenger. */
function mostSeated(coaches, rides) {
  const seats = coaches.flatMap((own) =>
    Array.from({ length: own.seats }, () => ({ ...own, freeFrom: own.from })),
  );
  const riders = rides.flatMap((own) => Array(own.count).fill(own)).sort((a, b) => a.from - b.from);
  function best(index) {
    if (index === riders.length) return 0;
    const { from, to } = riders[index];
    let most = best(index + 1);
    for (const own of seats.filter(({ freeFrom, to: leaves }) => freeFrom <= from && to <= leaves)) {
      const before = own.freeFrom;
      own.freeFrom = to;
      most = Math.max(most, 1 + best(index + 1));
      own.freeFrom = before;
    }
    return most;
  }
  return best(0);
}

test("with part-route coaches and overbooking, no seating leaves fewer without a seat", () =>
  forAllAsync(problems({ segments: 5, seats: 1, rideCount: 12 }), async ({ coaches, usable, rides }) => {
    const chart = await assignSeats({ coaches, rides, usable: seatsOfCoaches(usable.length, coaches) });
    expect(seatsIn(chart.blocks)).toBe(mostSeated(coaches, rides));
  }));

test("the paper's six CEA quotas lie in seven blocks", async () => {
  const rides = [
    ride(0, 1, 450),
    ride(0, 2, 200),
    ride(0, 3, 333),
    ride(1, 2, 100),
    ride(1, 3, 333),
    ride(2, 3, 334),
  ];
  const { blocks } = await seat(throughCoaches(1000, 3, 1000), rides);
  expect(blocks).toHaveLength(7);
});

test("a ticket that grows takes the seats beside it that another gives up", async () => {
  const coaches = throughCoaches(10, 2);
  const previous = [
    { ride: 0, coach: "1", first: 1, count: 6 },
    { ride: 1, coach: "1", first: 7, count: 4 },
  ];
  const chart = await seat(coaches, [ride(0, 2, 4), ride(0, 1, 6)], { previous });
  expect(chart.blocks.map(({ ride, first, count }) => [ride, first, count])).toEqual([
    [0, 1, 4],
    [1, 5, 6],
  ]);
  expect(chart.moved).toBe(0);
});

test.each([
  ["no-coach", [coach("1", 5, 0, 1), coach("2", 5, 1, 2)], [ride(0, 2, 3)], 3],
  ["too-few-seats", [coach("1", 5, 0, 2)], [ride(0, 2, 7)], 2],
  ["no-through-seat", [coach("1", 2, 0, 2), coach("2", 5, 0, 1), coach("3", 5, 1, 2)], [ride(0, 2, 6)], 4],
])("seats without a number have the cause %s", async (cause, coaches, rides, count) => {
  expect((await seat(coaches, rides)).unseated).toEqual([{ ride: 0, count, cause }]);
});

test("seats that are blocked all the way are the last, and those of a stretch fall in the coach that runs it", async () => {
  const coaches = [coach("1", 10, 0, 2), coach("2", 4, 1, 2)];
  const { blocked } = await seat(coaches, [ride(0, 2, 1)], { usable: [8, 8] });
  expect(blocked).toEqual([
    { from: 1, to: 2, coach: 1, first: 1, count: 4 },
    { from: 0, to: 2, coach: 0, first: 9, count: 2 },
  ]);
});

test("an earlier chart's seats follow their stations and buckets, and new buckets inherit their pair's", async () => {
  const stopsAt = (names) => [...names].map((station) => ({ station }));
  const named = (name, own) => ({ ...own, bucket: { name } });
  const rides = [ride(0, 1, 1), named("Full", ride(0, 2, 2)), named("Saver", ride(0, 2, 3))];
  const earlier = { stops: stopsAt("ABC"), chart: await seat(throughCoaches(9, 2), rides) };
  function countsFor(...later) {
    const held = heldSeats(earlier, stopsAt("ZAC"), later);
    return later.map((_, index) => seatsIn(held.filter(({ ride }) => ride === index)));
  }
  expect(countsFor(ride(0, 1, 9), named("Saver", ride(1, 2, 9)), named("Full", ride(1, 2, 9)))).toEqual([
    0, 3, 2,
  ]);
  expect(countsFor(ride(1, 2, 9))).toEqual([5]);
  expect(countsFor(named("Web", ride(1, 2, 4)), named("Desk", ride(1, 2, 4)))).toEqual([4, 1]);
});

test.each([
  ["a stop is added", "ABXCD", ["0-4", "1-3"]],
  ["the route grows at both ends", "ZABCDE", ["0-5", "2-3"]],
  ["the route is reversed", "DCBAZ", ["0-4", "1-2"]],
  ["the stop where one joins goes", "ACD", ["0-2"]],
])("coaches keep their stations when %s", (_, stations, expected) => {
  const carried = carryCoaches([..."ABCD"], [coach("1", 9, 0, 3), coach("2", 9, 1, 2)], [...stations]);
  expect(carried.map(({ from, to }) => `${from}-${to}`)).toEqual(expected);
});

test("seats that a departure lacks come off part-route coaches first", async () => {
  const coaches = [coach("Through", 50, 0, 2), coach("Up", 50, 0, 1), coach("Down", 50, 1, 2)];
  const { blocked, unseated } = await assignSeats({
    coaches,
    seats: [60, 60],
    usable: [60, 60],
    rides: [ride(0, 2, 43)],
  });
  expect([unseated, blocked.map((run) => [run.coach, run.count])]).toEqual([
    [],
    [
      [1, 40],
      [2, 40],
    ],
  ]);
});

test("blocked seats strand nobody who could sit if others were blocked", () =>
  forAllAsync(
    problems({ segments: 5, seats: 2, rideCount: 4 }),
    async ({ coaches, usable, rides: given }) => {
      const rides = within(usable, given);
      const { blocks, blocked } = await assignSeats({ coaches, usable, rides });
      expect(seatsIn(blocks)).toBe(mostSeated(coaches, rides));
      const off = seatsOfCoaches(
        usable.length,
        blocked.map((run) => ({ ...run, seats: run.count })),
      );
      expect(seatsOfCoaches(usable.length, coaches).map((seats, segment) => seats - off[segment])).toEqual(
        usable,
      );
    },
  ));
