import { boundedProfile } from "@/lib/claims/bounded-profile";
import { eat } from "@/lib/claims/eat";
import { momentAt, type SpeedProfile } from "@/lib/claims/speed-profile";
import { allocationAt } from "@/lib/claims/trace";
import { unique } from "@/lib/collections";
import { fromEating } from "@/lib/rail/allocate/allocate";
import type { Allocation } from "@/lib/rail/allocate/allocation";
import { boundsOf } from "@/lib/rail/allocate/bounds";
import type { Planning } from "@/lib/rail/allocate/planning";
import { firstComeControls } from "@/lib/rail/controls/controls";
import { capsForQuotas } from "@/lib/rail/limits/applied-limits";
import { lineProblem } from "@/lib/rail/optimum/line-problem";
import { shareBookedBy } from "../bookings/booking-curve";
import type { TripCurves } from "../bookings/trip-curves";
import { curvesToCome } from "./as-booked";

/** First come, first served as a run of the eating algorithm. */
export interface FirstComeRun extends Pick<Allocation, "exact" | "fillings"> {
  amountsAt: (time: number) => number[];
  /** The days before departure at a time from 0 to 1. */
  daysAt: (time: number) => number;
}

/**
 * With many small requests, each ticket eats at the speed of its booking curve until one of its segments runs out. With
 * one curve for all, that is `cp`. With real ones, it favours whoever books early.
 */
export function firstComeRun(planning: Planning, given: TripCurves): FirstComeRun {
  const { tickets, claims, limits } = planning;
  const curves = curvesToCome(planning, given);
  const { sold, seatsOnSale } = firstComeControls(planning);
  const points = unique(curves.bands.flatMap((curve) => curve.map((point) => point.daysBefore))).sort(
    (a, b) => b - a,
  );
  const opening = Math.max(
    0,
    points.findLastIndex((days) => curves.bands.every((curve) => shareBookedBy(curve, days) === 0)),
  );
  const days = [points[opening]! + 1, ...points.slice(opening), -1];
  const shares = days.map((day) => curves.bands.map((curve) => shareBookedBy(curve, day)));
  const asked: SpeedProfile = {
    lastKnot: days.length - 1,
    timeAt: (knot) => knot / (days.length - 1),
    eatenBy: (ticket, knot) =>
      sold[ticket]! + (claims[ticket]! - sold[ticket]!) * shares[knot]![curves.bandOf[ticket]!]!,
  };
  const uppers = boundsOf(planning).uppers.map((most, ticket) => Math.min(most, claims[ticket]!));
  const profile = boundedProfile(asked, { lowers: sold, uppers });
  const seats = seatsOnSale.map((count, segment) => count + limits.oversold[segment]!);
  const eaten = { ...eat(lineProblem(seats, tickets, uppers, capsForQuotas(limits)), profile), profile };
  return {
    ...fromEating(eaten, seats.length),
    amountsAt: (time) => allocationAt(profile, eaten.allocation, momentAt(profile, Math.max(0, time))),
    daysAt(time) {
      const place = time * asked.lastKnot;
      const knot = Math.min(asked.lastKnot - 1, Math.floor(place));
      return Math.max(0, Math.ceil(days[knot]! + (place - knot) * (days[knot + 1]! - days[knot]!)));
    },
  };
}
