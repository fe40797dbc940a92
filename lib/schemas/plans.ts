import { z } from "zod";
import { id, serviceDate, text } from "./common";
import { ruleSchema, scenarioSchema } from "./compare";
import { PLAN_STATUSES } from "./plan-statuses";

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
