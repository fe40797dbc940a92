import { z } from "zod";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { id, seatCount, serviceDate, text, weekdays } from "./common";
import { settingsSchema } from "./settings";

export const ruleSchema = z.enum(RULE_IDS);

export const trainClassSchema = z.object({
  trainId: id,
  class: text.optional().describe("The train's first class if left out"),
});

const DEMAND_KINDS = ["mean", "day", "forecast", "undated"] as const;

/** Which demand and seats to plan on. */
export const sourceSchema = z.object({
  date: serviceDate.optional().describe("The day of departure; left out for quotas that hold on any day"),
  demand: z
    .enum(DEMAND_KINDS)
    .optional()
    .describe(
      "The mean of a period, the date's own figures, a forecast from the days before the date, or the figures with no date. If left out: the date's own if it has any, the forecast if it is after the last day of history, else the mean, else those with no date",
    ),
  from: serviceDate.optional().describe("The first day of the mean"),
  to: serviceDate.optional().describe("The last day of the mean"),
  weekdays: weekdays.optional(),
  seats: seatCount.optional().describe("Seats on every segment, in place of the train's own"),
});
export type SourceChoice = z.output<typeof sourceSchema>;

export const scenarioSchema = z.object({
  ...trainClassSchema.shape,
  ...sourceSchema.shape,
  settings: settingsSchema.default({}),
});
export type Scenario = z.output<typeof scenarioSchema>;

export const compareSchema = scenarioSchema.extend({
  rules: z.array(ruleSchema).min(1).max(RULE_IDS.length).default(["cea", "cel", "cp"]),
  asSet: z
    .enum([...RULE_IDS, "all", "auto"])
    .default("all")
    .describe(
      "Whose way of selling `settings` give: that of all the rules, or of one, and the others then sell as suits them. `auto` is all if they name a way, and otherwise none",
    ),
});
