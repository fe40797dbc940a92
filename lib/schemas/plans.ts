import { z } from "zod";
import { id, serviceDate, text } from "./common";
import { ruleSchema, scenarioSchema } from "./compare";

export const PLAN_STATUSES = ["draft", "published", "superseded"] as const;
export type PlanStatus = (typeof PLAN_STATUSES)[number];

export const planSchema = scenarioSchema.extend({
  rule: ruleSchema,
  name: text.default("").describe("The rule's name if left out"),
});

export const version = z
  .int()
  .min(1)
  .describe("As last read. If the plan has been edited since, the request is refused");

export const planFilterSchema = z.object({
  status: z.enum(PLAN_STATUSES).optional(),
  trainId: id.optional(),
  runId: id.optional(),
  from: serviceDate.optional().describe("Plans for any day pass this and `to`"),
  to: serviceDate.optional(),
});
export type PlanFilter = z.output<typeof planFilterSchema>;
