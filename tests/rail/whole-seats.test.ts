import fc from "fast-check";
import { checkAllocation } from "@/lib/claims/check-allocation";
import { sum } from "@/lib/collections";
import { segmentLoads, ticketsOf } from "@/lib/rail/network/tickets";
import { lineProblem } from "@/lib/rail/optimum/line-problem";
import { wholeSeats } from "@/lib/rail/optimum/whole-seats";
import { compareRules } from "../support/planning";
import { forAll, forAllAsync } from "../support/property";
import { departures, exactly, plainStops } from "./arbitrary-lines";

const isAdjacent = (whole, exact) =>
  whole.every((value, index) => Number.isInteger(value) && Math.abs(value - exact[index]) < 1 - 1e-7);

test("the rounding is the closest of all that keep every load at its floor or ceiling", () => {
  const tickets = ticketsOf(plainStops(5));
  forAll(
    exactly(
      fc.nat(36).map((twelfths) => twelfths / 12),
      tickets.length,
    ),
    (amounts) => {
      const isValid = (whole) =>
        isAdjacent(whole, amounts) &&
        isAdjacent(segmentLoads(4, tickets, whole), segmentLoads(4, tickets, amounts));
      const distance = (whole) => sum(whole.map((value, index) => Math.abs(value - amounts[index])));
      const candidates = Array.from({ length: 2 ** tickets.length }, (_, bits) =>
        amounts.map((amount, index) => Math.floor(amount) + ((bits >> index) & 1)),
      );
      const rounded = wholeSeats(4, tickets, amounts);
      expect(isValid(rounded)).toBe(true);
      expect(distance(rounded)).toBeCloseTo(Math.min(...candidates.filter(isValid).map(distance)), 9);
    },
    100,
  );
});

test("quotas are never oversold or above the claim, keep full segments full, and are efficient", async () => {
  await forAllAsync(
    departures({ stops: 24, seats: 400 }),
    async (departure) => {
      const { tickets, seats, demand, claims, claimLoads, outcomes } = await compareRules(departure);
      expect(
        isAdjacent(claims, demand) && isAdjacent(claimLoads, segmentLoads(seats.length, tickets, demand)),
      ).toBe(true);
      for (const { exact, quotas, loads, pool, fillings } of outcomes) {
        expect(
          isAdjacent(quotas, exact) && isAdjacent(loads, segmentLoads(seats.length, tickets, exact)),
        ).toBe(true);
        expect(checkAllocation(lineProblem(seats, tickets, claims), quotas)).toMatchObject({
          feasible: true,
          efficient: true,
        });
        expect(fillings.flatMap(({ segments }) => segments).filter((segment) => pool[segment] !== 0)).toEqual(
          [],
        );
      }
    },
    60,
  );
});

test("many small pairs do not all vanish", () => {
  const tickets = ticketsOf(plainStops(11));
  const claims = wholeSeats(
    10,
    tickets,
    tickets.map(() => 0.3),
  );
  expect(segmentLoads(10, tickets, claims)[4]).toBe(9);
});

test("noise in the last digit does not change who gets a tied seat", () => {
  const tickets = ticketsOf(plainStops(4));
  const round = (noise) =>
    wholeSeats(3, tickets, [450, 200, 1000 / 3 + noise, 100, 1000 / 3, 1000 / 3 - noise]);
  expect(round(1e-12)).toEqual(round(-1e-12));
});
