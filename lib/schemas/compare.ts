import { z } from "zod";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { id, seatCount, serviceDate, text, weekdays } from "./common";

export const ruleSchema = z.enum(RULE_IDS);

export const trainClassSchema = z.object({
  trainId: id,
  class: text.optional().describe("The train's first class if left out"),
});

/** Which demand to plan on. With nothing chosen, it is the mean of all dates. */
export const demandSourceSchema = z.object({
  date: serviceDate.optional().describe("Plan on this date's figures"),
  from: serviceDate.optional(),
  to: serviceDate.optional(),
  weekdays: weekdays.optional(),
  undated: z.boolean().optional().describe("Plan on the demand that has no date"),
});
export type DemandSource = z.output<typeof demandSourceSchema>;

export const scenarioSchema = z.object({
  ...trainClassSchema.shape,
  ...demandSourceSchema.shape,
  seats: seatCount.optional().describe("Seats on every segment, in place of the train's own"),
});
export type Scenario = z.output<typeof scenarioSchema>;

export const compareSchema = scenarioSchema.extend({
  rules: z.array(ruleSchema).min(1).max(20).default(["cea", "cel", "cp"]),
});
