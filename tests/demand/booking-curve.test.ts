import { curveFault, daysBeforeFor, learnCurve, shareBookedBy } from "@/lib/demand/bookings/booking-curve";

const CURVE = [
  { daysBefore: 11, share: 0.2 },
  { daysBefore: 1, share: 0.7 },
];

test("a curve is nothing before its first point, straight between points, and whole at departure", () => {
  expect([12, 11, 6, 1, 0].map((days) => Number(shareBookedBy(CURVE, days).toFixed(6)))).toEqual([
    0, 0.2, 0.45, 0.7, 0.85,
  ]);
});

test("a share turns into the nearest whole day", () => {
  expect([0.46, 0.7, 0.8, 1].map((share) => daysBeforeFor(CURVE, share))).toEqual([6, 1, 0, 0]);
});

test("a curve is learned from all departures together, if they have enough bookings", () => {
  expect(
    learnCurve([
      [10, 0, 20],
      [10, 20, 0, 40],
    ]),
  ).toEqual([
    { daysBefore: 3, share: 0 },
    { daysBefore: 2, share: 0.4 },
    { daysBefore: 1, share: 0.6 },
    { daysBefore: 0, share: 0.8 },
  ]);
  expect(learnCurve([[5, 5]])).toBeNull();
});

test("days out of order and shares that fall are faults", () => {
  expect(curveFault(CURVE)).toBeUndefined();
  expect(curveFault(CURVE.toReversed())).toContain("11 days before follows 1");
  expect(curveFault([...CURVE, { daysBefore: 0, share: 0.1 }])).toContain("cannot fall");
});
