import { z } from "zod";
import { FAIR_RULE_IDS } from "@/lib/claims/rules/registry";
import { MAX_DAYS_BEFORE } from "@/lib/demand/bookings/booking-curve";
import { MAX_STOPS } from "@/lib/rail/network/line";
import { TIER_BASES, WEIGHT_BASES } from "@/lib/rail/policy/rule-parameters";
import { QUANTILE_RANGE } from "@/lib/rail/policy/selling";
import { MAX_TICKETS, money, name, seatCount, text } from "./common";
import type { PlanSettings } from "./plan-settings";

export const MAX_GROUPS = 100;
export const MAX_PHASES = 12;

const station = name.describe("A station's id, code or name");
const between = (least: number, most: number): z.ZodNumber => {
  const message = `Give a number from ${least} to ${most}`;
  return z.number(message).min(least, message).max(most, message);
};
export const share = between(0, 1);
const DAYS_MESSAGE = `Give a whole number of days from 0 to ${MAX_DAYS_BEFORE}`;
export const daysBefore = z.int(DAYS_MESSAGE).min(0, DAYS_MESSAGE).max(MAX_DAYS_BEFORE, DAYS_MESSAGE);
const segmentCount = z.int().min(0).max(MAX_STOPS);
const km = between(0, 1e6);
const relative = between(0, 1e6).refine(
  (value) => value <= 0 || value >= 1e-6,
  "Give 0, or at least 0.000001",
);
const speeds = z.array(relative).min(1).max(MAX_PHASES);

export const ticketGroupSchema = z
  .strictObject({
    origins: z.array(station).max(MAX_STOPS),
    destinations: z.array(station).max(MAX_STOPS),
    minSegments: segmentCount,
    maxSegments: segmentCount,
    minKm: km,
    maxKm: km,
    buckets: z.array(name).max(MAX_GROUPS).describe("By name"),
  })
  .partial()
  .describe("The tickets that meet every condition given");

export const ticketLimitSchema = z.strictObject({
  origin: station,
  destination: station,
  bucket: name.optional().describe("Left out, the limit is on all the ticket's buckets together"),
  min: seatCount.optional(),
  max: seatCount.optional(),
  pin: seatCount.optional(),
  closed: z.boolean().optional(),
  sold: seatCount.optional(),
});

export const groupCapSchema = z.strictObject({
  name: text.optional(),
  tickets: ticketGroupSchema,
  max: seatCount,
});

export const stretchSeatsSchema = z.strictObject({
  from: station.optional(),
  to: station.optional(),
  seats: seatCount,
});

export const ownRuleSchema = z
  .strictObject({
    name: text.optional(),
    groups: z
      .array(z.strictObject({ name, tickets: ticketGroupSchema, speeds }))
      .min(1, "Add a group")
      .max(MAX_GROUPS),
    otherSpeeds: speeds.optional(),
  })
  .refine(({ groups, otherSpeeds }) => {
    const phases = (otherSpeeds ?? groups[0]?.speeds)?.length;
    return groups.every((group) => group.speeds.length === phases);
  }, "Give every group a speed for each phase");

export const settingsSchema = z
  .strictObject({
    weightBy: z.enum(WEIGHT_BASES),
    weights: z.array(z.strictObject({ tickets: ticketGroupSchema, weight: relative })).max(MAX_GROUPS),
    tierBy: z.enum(TIER_BASES),
    tiers: z.array(ticketGroupSchema).max(MAX_GROUPS).describe("In order of priority"),
    ownRule: ownRuleSchema,
    balancedShare: share.describe("The share of its quota under balancedRule that each ticket keeps"),
    balancedRule: z.enum(FAIR_RULE_IDS),
    farePerKm: money.describe("Prices the tickets that have no fare"),
    demandScale: between(0, 100),
    quantile: between(...QUANTILE_RANGE).describe(
      "Plan on this quantile of each demand, in place of its mean",
    ),
    ticketLimits: z.array(ticketLimitSchema).max(2 * MAX_TICKETS),
    caps: z.array(groupCapSchema).max(MAX_GROUPS),
    blocked: z.array(stretchSeatsSchema).max(MAX_STOPS),
    overbooking: share.describe("Tickets to sell beyond the unblocked seats, as a share of them"),
    poolShare: share.describe("The share of the unblocked seats that is held back from quotas"),
    poolOnly: ticketGroupSchema.describe(
      "Tickets whose quota goes to the pool. {} is first come, first served",
    ),
    releaseDays: daysBefore.describe("Unsold quota joins the pool this many days before departure"),
    passengerWorth: between(0, 10).describe(
      "For max-load and expected-load: each passenger counts as this share of the route more than they ride",
    ),
    ceilings: z
      .boolean()
      .describe("Keep no seats. Tickets that the rule cuts get a ceiling, and the others sell freely"),
    stationFloor: z
      .union([share, z.literal("auto")], "Give a number from 0 to 1, or auto")
      .describe(
        "The share of its demand that each boarding station is planned, as far as the seats allow. `auto` suits it to how crowded the departure is",
      ),
    rigid: z.boolean().describe("No pool: seats that no quota takes are not sold"),
  })
  .partial() satisfies z.ZodType<PlanSettings>;
