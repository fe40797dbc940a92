import { ASSUMED_CURVE } from "@/lib/demand/bookings/booking-curve";
import { learnCancellations } from "@/lib/demand/bookings/cancellations";
import { datedByArrival } from "@/lib/demand/bookings/dated-totals";
import { tallyBookings } from "@/lib/demand/bookings/tally-bookings";
import { sharesBookedBy, tripCurves } from "@/lib/demand/bookings/trip-curves";
import { fitSaleModel } from "@/lib/demand/forecasting/on-sale";
import { firstComeRun } from "@/lib/demand/sales/first-come";
import { allocate } from "@/lib/rail/allocate/allocate";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { datesFrom } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";
import { expectClose } from "../support/expect-close";
import { stopsOf } from "../support/lines";
import { planningOf } from "../support/planning";

const stops = stopsOf("A B C D");
const tickets = ticketsOf(stops);
const [SHORT, THROUGH] = [0, 2];
const entry = (ticket, passengers, daysAhead) => ({ ticket, passengers, daysAhead, waitlisted: 0 });
const daysOf = (count, entriesOn) =>
  datesFrom("2025-01-01", count).map((date) => tallyBookings(date, tickets.length, entriesOn()));

describe("booking curves", () => {
  test("with no booking dates, long trips are assumed to book early", () => {
    const curves = tripCurves(stops, tickets, []);
    const shares = sharesBookedBy(curves, 6);
    expect([curves.source, shares[THROUGH]]).toEqual(["assumed", 0.75]);
    expect(shares[SHORT]).toBeLessThan(0.6);
  });

  test("each length learns its own, even against the assumption, and a thin one leans on the train's", () => {
    const lateThrough = (short) =>
      tripCurves(
        stops,
        tickets,
        daysOf(30, () => [entry(THROUGH, 100, 1), entry(SHORT, short, 20)]),
      );
    const shares = sharesBookedBy(lateThrough(100), 10);
    expect(shares[SHORT]).toBeGreaterThan(0.95);
    expect(shares[THROUGH]).toBeLessThan(0.05);
    expect(sharesBookedBy(lateThrough(0.1), 10)[SHORT]).toBeLessThan(0.1);
  });

  test("daily totals give booking dates, but not after a gap or a late start", () => {
    const totals = (sold) => tallyBookings("2025-06-01", 1, [entry(0, sold, null)]);
    const dated = (sold, daysAhead, last) =>
      tallyBookings("2025-06-01", 1, datedByArrival(totals(sold), daysAhead, last));
    const first = { tally: dated(2, 70), daysAhead: 70 };
    expect(dated(9, 69, first).log).toEqual({ tickets: [0, 0], daysAhead: [70, 69], counts: [2, 7] });
    expect([dated(9, 40, first).log, dated(9, 5).log]).toEqual([undefined, undefined]);
  });
});

describe("the demand still to come", () => {
  /** For a departure with twice its usual bookings ten days out, where past ones varied by `salesOf`. */
  function toComeAfter(salesOf) {
    const random = seededRandom(3);
    const history = daysOf(40, () =>
      salesOf(0.5 + random()).map((passengers, late) => entry(THROUGH, passengers, late ? 2 : 20)),
    );
    const demand = tickets.map((_, ticket) => (ticket === THROUGH ? 200 : 0));
    const model = fitSaleModel(
      stops,
      tickets,
      history,
      history.map((day) => ({ day, demand })),
    );
    return (wasClosed) =>
      model.demandOf(
        { demand, variance: demand },
        { sold: demand, waitlisted: demand.map(() => 0), wasClosed },
        10,
      ).demand[THROUGH] - 200;
  }

  test("rises where fast sales have meant a busy day, and falls where they have meant an early one", () => {
    expect(toComeAfter((pace) => [100 * pace, 100 * pace])()).toBeGreaterThan(170);
    expect(toComeAfter((pace) => [100 * pace, 200 - 100 * pace])()).toBeLessThan(30);
  });

  test("learns nothing from a ticket that was closed", () => {
    expect(
      Math.abs(toComeAfter((pace) => [100 * pace, 100 * pace])(tickets.map(() => true)) - 100),
    ).toBeLessThan(8);
  });
});

test("late cancellations suggest an allowance with its risk, and early ones do not", () => {
  const advice = (daysAhead) => {
    const history = daysOf(10, () => [entry(THROUGH, 500, 20), entry(THROUGH, -50, daysAhead)]);
    return learnCancellations(history, tripCurves(stops, tickets, history), 500);
  };
  const { rate, seats, risk } = advice(0);
  expect(rate).toBe(0.1);
  // Of 540 tickets, 54 are cancelled on average, give or take 7.
  expect(seats).toBeGreaterThan(37);
  expect(seats).toBeLessThan(46);
  expect(risk).toBeLessThanOrEqual(0.05);
  expect(advice(10)).toMatchObject({ rate: 0.1, seats: 0 });
});

test("first come is cp when all book alike, and favours long trips when they book early", async () => {
  const planning = planningOf({
    stops,
    seats: [1000, 1000, 1000],
    demand: [450, 200, 450, 100, 800, 500],
    fares: Array(6).fill(null),
  });
  const { exact } = await allocate(planning, "cp");
  expectClose(firstComeRun(planning, tripCurves(stops, tickets, [], ASSUMED_CURVE)).exact, exact, 1e-6);
  expect(firstComeRun(planning, tripCurves(stops, tickets, [])).exact[THROUGH]).toBeGreaterThan(
    exact[THROUGH] + 10,
  );
});
