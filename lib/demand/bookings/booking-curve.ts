import { lastPassing, sum } from "@/lib/collections";

/** This share of a departure's requests has been made when the day `daysBefore` it begins. */
export interface BookingPoint {
  daysBefore: number;
  share: number;
}

/** Days fall and shares never do. It is straight between points, 0 before the first, and 1 at departure. */
export type BookingCurve = BookingPoint[];

export const MAX_DAYS_BEFORE = 366;
export const MAX_CURVE_POINTS = 40;

/** An assumption, for trains whose sales carry no booking date. */
export const ASSUMED_CURVE: BookingCurve = [
  { daysBefore: 60, share: 0 },
  { daysBefore: 30, share: 0.1 },
  { daysBefore: 14, share: 0.3 },
  { daysBefore: 7, share: 0.5 },
  { daysBefore: 3, share: 0.6 },
  { daysBefore: 2, share: 0.7 },
  { daysBefore: 1, share: 0.8 },
  { daysBefore: 0, share: 0.9 },
];

export const LEARNED_DAYS = [366, 180, 120, 90, 60, 45, 30, 21, 14, 10, 7, 6, 5, 4, 3, 2, 1, 0];
/** Fewer dated bookings than this say too little. */
const LEAST_BOOKINGS = 30;

export function shareBookedBy(curve: BookingCurve, daysBefore: number): number {
  if (daysBefore > curve[0]!.daysBefore) return 0;
  const at = lastPassing(0, curve.length - 1, (index) => curve[index]!.daysBefore >= daysBefore);
  const [from, to] = [curve[at]!, curve[at + 1] ?? { daysBefore: -1, share: 1 }];
  return (
    from.share +
    ((to.share - from.share) * (from.daysBefore - daysBefore)) / (from.daysBefore - to.daysBefore)
  );
}

/** The whole number of days before departure by which the share booked is nearest to this one. */
export function daysBeforeFor(curve: BookingCurve, share: number): number {
  const reached = lastPassing(0, MAX_DAYS_BEFORE - 1, (days) => shareBookedBy(curve, days) >= share);
  const miss = (days: number): number => Math.abs(shareBookedBy(curve, days) - share);
  return miss(reached + 1) < miss(reached) ? reached + 1 : reached;
}

/** Why some points are no booking curve, if they are not. */
export function curveFault(curve: BookingCurve): string | undefined {
  for (const [index, { daysBefore, share }] of curve.entries()) {
    const earlier = curve[index - 1];
    if (earlier && daysBefore >= earlier.daysBefore)
      return `Give each day once, from the earliest to the latest: ${daysBefore} days before follows ${earlier.daysBefore}`;
    if (earlier && share < earlier.share)
      return `The share booked cannot fall, as it does from ${earlier.daysBefore} to ${daysBefore} days before`;
  }
  return undefined;
}

/** From each departure's bookings by days ahead. Null if there are too few. */
export function learnCurve(departures: readonly (readonly number[])[]): BookingCurve | null {
  const net: number[] = [];
  for (const counts of departures) counts.forEach((count, ahead) => (net[ahead] = (net[ahead] ?? 0) + count));
  // Refunds can outnumber the sales of a day, but requests made stay made.
  const booked = Array.from(net, (count = 0) => Math.max(0, count));
  const total = sum(booked);
  if (total < LEAST_BOOKINGS) return null;
  const curve = LEARNED_DAYS.map((daysBefore) => ({
    daysBefore,
    share: Math.round((1000 * sum(booked.slice(daysBefore + 1))) / total) / 1000,
  }));
  return curve.slice(
    Math.max(
      0,
      curve.findLastIndex(({ share }) => share === 0),
    ),
  );
}
