import { z } from "zod";
import { AIM_IDS, WAYS_OF_SELLING } from "@/lib/rail/policy/aims";
import { daysBetween } from "@/lib/service-date";
import { id, name, seatCount, serviceDate, text, timeZone, weekdays } from "./common";
import { ruleSchema } from "./compare";
import { settingsSchema } from "./settings";

const MAX_RUN_DAYS = 400;
/** Less than an average party. */
export const SMALL_CHANGE = 2;
export const MAX_RUN_PLANS = 1_000_000;

/** Which trains to plan, and how. */
export const batchSchema = z.object({
  trainIds: z.array(id).min(1).max(20_000).optional().describe("If left out, all trains that match `search`"),
  search: text.default(""),
  useSaved: z.boolean().default(false).describe("Use each class's saved policy where it has one"),
  rule: ruleSchema.optional().describe("With `settings`, the policy for all, or for those with no saved one"),
  aim: z
    .enum(AIM_IDS)
    .optional()
    .describe(
      "In place of `rule`: the policy that pursues this aim on a train that is planned again as it sells",
    ),
  selling: z
    .enum(WAYS_OF_SELLING)
    .optional()
    .describe("A way of selling with its usual figures, which `settings` may change"),
  settings: settingsSchema.default({}),
  ignoreUpTo: seatCount
    .optional()
    .describe(
      `A departure on sale keeps its plan if the new one would move no more seats than this. ${SMALL_CHANGE} if left out`,
    ),
  reviewAbove: seatCount
    .optional()
    .describe(
      "When the run is published without review, a plan that moves more seats than this stays a draft",
    ),
  demand: z
    .enum(["forecast", "mean"])
    .optional()
    .describe("If left out: the forecast for dates after the history, and a past date's own figures"),
});
export type Batch = z.output<typeof batchSchema>;

function requirePolicy({ rule, aim, useSaved }: Batch, context: z.RefinementCtx): void {
  if (rule && aim)
    context.addIssue({ code: "custom", path: ["aim"], message: "Give an aim or a rule, not both" });
  if (!rule && !aim && !useSaved)
    context.addIssue({
      code: "custom",
      path: ["rule"],
      message: "Choose a rule, or each train's saved policy",
    });
}

export const runSchema = batchSchema
  .extend({ name: text.default(""), from: serviceDate, to: serviceDate })
  .superRefine(requirePolicy)
  .refine(({ from, to }) => !(to < from), { path: ["to"], message: "The last day is before the first" })
  .refine(({ from, to }) => !(daysBetween(from, to) >= MAX_RUN_DAYS), {
    path: ["to"],
    message: `A run covers at most ${MAX_RUN_DAYS} days`,
  });
export type RunRequest = z.output<typeof runSchema>;

const dayCount = (least: number): z.ZodInt =>
  z
    .int("Give a whole number")
    .min(least, `Give ${least} or more`)
    .max(MAX_RUN_DAYS, `Give at most ${MAX_RUN_DAYS}`);

const scheduleFields = batchSchema.extend({
  name,
  weekdays: weekdays.min(1, "Choose a day"),
  time: z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, "Give a time such as 02:30"),
  hourly: z.boolean().optional().describe("Run again every hour after `time`, until the day ends"),
  timeZone,
  daysAhead: dayCount(0).describe(
    "The first date planned is this many days after the day of the run, in the operator's time zone",
  ),
  days: dayCount(1),
  publish: z.boolean().default(false).describe("Publish without review. It needs an approver"),
});
export const scheduleSchema = scheduleFields.superRefine(requirePolicy);
export const givenScheduleSchema = scheduleFields
  .extend({
    timeZone: timeZone.optional().describe("That of `time` and `weekdays`. The operator's if left out"),
  })
  .superRefine(requirePolicy);
export type ScheduleDefinition = z.output<typeof scheduleSchema>;
