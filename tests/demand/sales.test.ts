import fc from "fast-check";
import { sum } from "@/lib/collections";
import { ASSUMED_CURVE } from "@/lib/demand/bookings/booking-curve";
import { tripCurves } from "@/lib/demand/bookings/trip-curves";
import { likelySales } from "@/lib/demand/sales/likely-sales";
import { arrivalsInOrder, bookingRequests } from "@/lib/demand/sales/requests";
import { sellDays } from "@/lib/demand/sales/seller";
import { controlsOf } from "@/lib/rail/controls/controls";
import { segmentLoads, ticketsOf } from "@/lib/rail/network/tickets";
import { seededRandom } from "@/lib/statistics/random";
import { scenarios } from "../rail/arbitrary-lines";
import { PAPER_TRAIN, stopsOf } from "../support/lines";
import { planDeparture } from "../support/planning";
import { forAllAsync } from "../support/property";

const [AB, AC, BC] = [0, 1, 2];
const TRAIN = { stops: stopsOf("A B C"), seats: [3, 3], demand: [0, 2, 0], fares: [null, null, null] };
const HALF_BY_DAY_ONE = [{ daysBefore: 1, share: 0.5 }];

async function sold(settings, requests) {
  const plan = await planDeparture(TRAIN, "cea", settings);
  return [
    ...sellDays(
      plan.tickets,
      controlsOf(plan, plan.outcome),
      arrivalsInOrder(Int32Array.from(requests), HALF_BY_DAY_ONE),
    ),
  ];
}

test.each([
  ["rigid quotas sell nothing else", { rigid: true }, [0, 1, 0]],
  ["a ticket with no quota sells from the pool", {}, [1, 1, 1]],
  ["unsold quota is for anyone after the release, and not before", { releaseDays: 1 }, [1, 1, 2]],
  ["first come serves in turn", { poolOnly: {} }, [3, 0, 2]],
  [
    "a closed ticket never sells",
    { poolOnly: {}, ticketLimits: [{ origin: "A", destination: "B", closed: true }] },
    [0, 1, 2],
  ],
  ["a cap holds in the pool", { poolOnly: {}, caps: [{ tickets: { origins: ["A"] }, max: 2 }] }, [2, 0, 2]],
])("%s", async (_, settings, expected) => {
  expect(await sold(settings, [AB, AB, AB, AC, BC, BC])).toEqual(expected);
});

test("no policy oversells a segment, a cap or a maximum", () =>
  forAllAsync(
    fc.tuple(scenarios({ stops: 7 }), fc.constantFrom(undefined, 0, 7, 90), fc.nat()),
    async ([[departure, settings], releaseDays, seed]) => {
      const plan = await planDeparture(departure, "cp", { ...settings, releaseDays });
      const { tickets, limits } = plan;
      const random = seededRandom(seed);
      const wanted = tickets.map(() => Math.floor(30 * random()));
      const sales = sellDays(
        tickets,
        controlsOf(plan, plan.outcome),
        arrivalsInOrder(bookingRequests(tickets, wanted, "random", random), ASSUMED_CURVE),
      );
      const excesses = [
        ...segmentLoads(plan.seats.length, tickets, sales).map(
          (load, segment) => load - limits.sellable[segment],
        ),
        ...limits.caps.map((cap) => sum(cap.tickets.map((ticket) => sales[ticket])) - cap.max),
        ...limits.tickets.map(
          ({ ticket, closed, max = Infinity, pin = Infinity }) =>
            sales[ticket] - (closed ? 0 : Math.min(max, pin)),
        ),
        ...wanted.map((count, ticket) => sales[ticket] - count - controlsOf(plan, plan.outcome).sold[ticket]),
      ];
      expect(Math.max(...excesses)).toBeLessThanOrEqual(0);
    },
    100,
  ));

test("requests keep their counts, follow the order asked for, and depend on the seed alone", () => {
  const requests = (order, seed = 1) => [
    ...bookingRequests(ticketsOf(TRAIN.stops), [20, 10, 20], order, seededRandom(seed)),
  ];
  expect(requests("random").toSorted()).toEqual([
    ...Array(20).fill(AB),
    ...Array(10).fill(AC),
    ...Array(20).fill(BC),
  ]);
  expect(requests("long-first").lastIndexOf(AC)).toBe(9);
  expect(requests("short-first").indexOf(AC)).toBe(40);
  expect(requests("short-first").slice(0, 20)).toContain(BC);
  expect(requests("random")).toEqual(requests("random"));
  expect(requests("random", 2)).not.toEqual(requests("random"));
  expect(() => bookingRequests([{ from: 0, to: 1 }], [3e6], "random", Math.random)).toThrow(
    "at most 2,000,000",
  );
});

test("rigid quotas sell themselves on certain demand, and less on uncertain demand", async () => {
  async function passengers(variance) {
    const plan = await planDeparture({ ...PAPER_TRAIN, variance }, "cel", { rigid: true });
    return likelySales(plan, [controlsOf(plan, plan.outcome)], tripCurves(plan.stops, plan.tickets, []))
      .plans[0].passengers;
  }
  // A party that is larger than what is left of its quota is refused whole.
  expect(await passengers(undefined)).toBeCloseTo(1700, 0);
  expect(await passengers(PAPER_TRAIN.demand.map((mean) => 20 * mean))).toBeLessThan(1690);
});
