import { z } from "zod";
import { ruleSchema } from "../compare";
import { PLAN_STATUSES } from "../plan-statuses";
import { decimalText, figure, named, pagesOf, sentences, words } from "./common";
import { comparisonResult, provenanceResult } from "./compare";
import { cutReasonsResult, feedEventResult } from "./feed";
import { judgedPlanResult, likelySalesResult } from "./scores";

export const planSummaryResult = named(
  "PlanSummary",
  z.object({
    id: figure,
    name: words,
    status: z.enum(PLAN_STATUSES),
    version: figure,
    trainId: figure.nullable().describe("Null once the train or class is deleted"),
    classId: figure.nullable(),
    trainName: words,
    className: words,
    date: words.nullable().describe("Null for a plan that holds on any date which has none of its own"),
    rule: ruleSchema,
    source: provenanceResult,
    passengers: figure,
    turnedAway: figure,
    revenue: decimalText.nullable(),
    savedAt: words,
  }),
);
export type PlanSummary = z.output<typeof planSummaryResult>;

const changedInput = z.enum([
  "train",
  "stops",
  "seats",
  "demand",
  "fares",
  "limits",
  "bookings",
  "buckets",
  "coaches",
]);
export type ChangedInput = z.output<typeof changedInput>;
const listedPlan = planSummaryResult.extend({
  changedInputs: z
    .array(changedInput)
    .describe("What would differ if it were made again today. Empty once its date has passed"),
});
export const plansResult = named("PlanPage", pagesOf(listedPlan));
export const savedPlanResult = named(
  "SavedPlan",
  z.object({
    id: figure,
    version: figure,
    warnings: sentences.describe("Such as that it is likely to do worse than first come"),
  }),
);

export const planResult = named(
  "PlanDetail",
  z.object({
    ...listedPlan.shape,
    ...judgedPlanResult.shape,
    fault: words.nullable().describe("Why it is not safe to have in force today"),
    hasLeft: z.boolean().describe("Its date has passed"),
    isOutrun: z
      .boolean()
      .describe("The sale has moved on since it left force, so only its limits hold when it comes back"),
    isFinal: z
      .boolean()
      .describe(
        "Its departure has left after being on sale, so nothing can be published or withdrawn for it",
      ),
    onSale: z
      .object({ cuts: cutReasonsResult, seatsOnSale: z.array(figure), lapseDate: words.nullable() })
      .optional()
      .describe(
        "For a plan in force. The figures beside this are the plan's own; its export has those on sale",
      ),
    ending: z
      .object({ at: words, event: feedEventResult })
      .nullable()
      .describe("For a withdrawn plan: when and why it left force"),
    comparison: comparisonResult,
    seating: z
      .object({ unseated: sentences.describe("The planned seats that have no number, and why") })
      .nullable()
      .describe("Null if it has no seat chart"),
    reproduces: z.boolean().describe("Whether the rule gives the stored quotas when it is run again"),
    sales: likelySalesResult.nullable(),
    inForce: figure.nullable().describe("The plan in force for its class and date"),
    needsApprover: z.boolean().describe("Only someone other than the caller may publish it"),
    publications: z.array(z.object({ at: words, replacedId: figure.nullable() })),
  }),
);

const ticketControl = z
  .object({ planned: figure, quota: figure, ceiling: figure.nullable(), served: figure, sold: figure })
  .nullable();
const quotaChange = named(
  "QuotaChange",
  z.object({
    origin: words.describe("A station's id"),
    destination: words,
    bucket: words.optional(),
    name: words,
    before: figure.nullable().describe("Null where that plan does not sell the pair"),
    after: figure.nullable(),
    change: figure,
    reason: words.nullable().describe("Why the later plan treats it so. Only the largest changes have one"),
    arithmetic: words.nullable().describe("The figures behind that reason"),
    controls: z
      .object({ before: ticketControl, after: ticketControl })
      .describe("With the ceiling, and what the ticket sells under the selling rule"),
  }),
);
export const differenceResult = named(
  "PlanDifference",
  z.object({
    before: planSummaryResult,
    after: planSummaryResult,
    differentInputs: z.array(words),
    changes: z.array(quotaChange).describe("The largest first"),
    gained: figure,
    lost: figure,
    unchanged: figure,
  }),
);
