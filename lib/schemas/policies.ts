import { z } from "zod";
import { BACKTEST_DEFAULTS, MAX_RUNS, MAX_SEED, PEAK_SHARE_RANGE } from "@/lib/demand/backtest/vocabulary";
import { curveFault, MAX_CURVE_POINTS, MAX_DAYS_BEFORE } from "@/lib/demand/bookings/booking-curve";
import { BOOKING_ORDERS } from "@/lib/demand/sales/requests";
import { AIM_IDS, WAYS_OF_SELLING } from "@/lib/rail/policy/aims";
import { id, seatCount, serviceDate, text } from "./common";
import { ruleSchema } from "./compare";
import { daysBefore, share } from "./settings";

export const bookingCurveSchema = z
  .array(z.strictObject({ daysBefore, share }))
  .min(1, "Give at least one point")
  .max(MAX_CURVE_POINTS, `Give at most ${MAX_CURVE_POINTS} points`)
  .superRefine((curve, context) => {
    const message = curveFault(curve);
    if (message) context.addIssue({ code: "custom", message });
  })
  .describe("The share of requests made by the start of each day before departure, the earliest first");

export const backtestSchema = z.object({
  trainId: id.optional().describe("Every train if left out"),
  class: text.optional().describe("Every class if left out"),
  from: serviceDate
    .optional()
    .describe("The first date to replay. If left out, the week that ends on the last date with demand"),
  to: serviceDate.optional(),
  aim: z.enum(AIM_IDS).default(BACKTEST_DEFAULTS.aim),
  order: z.enum(BOOKING_ORDERS).default(BACKTEST_DEFAULTS.order),
  runs: z.int().min(1).max(MAX_RUNS).default(BACKTEST_DEFAULTS.runs).describe("Replays of each departure"),
  seed: z.int().min(0).max(MAX_SEED).default(BACKTEST_DEFAULTS.seed),
  leadDays: z
    .int()
    .min(1)
    .max(MAX_DAYS_BEFORE)
    .default(BACKTEST_DEFAULTS.leadDays)
    .describe("A plan knows the departures that left at least this many days before its own"),
  planOnce: z
    .boolean()
    .optional()
    .describe("With the order `as-booked`: recommend only among policies that need no planning again"),
  seats: seatCount.optional().describe("Seats on every segment, in place of each train's own"),
  peakShare: z
    .number()
    .min(PEAK_SHARE_RANGE[0])
    .max(PEAK_SHARE_RANGE[1])
    .optional()
    .describe("Seats as a share of each train's median peak load on the earlier days"),
});
export type BacktestRequest = z.output<typeof backtestSchema>;

export const policyChoiceFields = {
  aim: z.enum(AIM_IDS).optional().describe("Give this or `rule`"),
  rule: ruleSchema.optional(),
  selling: z
    .enum(WAYS_OF_SELLING)
    .optional()
    .describe("If left out: quotas for a fair rule, and ceilings for an optimum"),
};
