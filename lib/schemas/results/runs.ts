import { z } from "zod";
import { runSchema, scheduleSchema } from "../runs";
import { decimalText, figure, listOf, named, pagesOf, words } from "./common";
import { progressFields } from "./jobs";

const runState = named(
  "RunState",
  z.object({
    id: figure,
    name: words,
    request: runSchema,
    by: words,
    createdAt: words,
    status: z.enum(["running", "ready", "published", "rolled-back"]),
    ...progressFields,
    waiting: figure.describe("The drafts that a published run has held back for review"),
    note: words.nullable().describe("Why a scheduled run was not published by itself"),
    isPruned: z
      .boolean()
      .describe("Some of its plans, or of those that they replaced, are gone from its totals"),
  }),
);
export type RunState = z.output<typeof runState>;
export const runsResult = named("RunPage", pagesOf(runState));

const totals = named(
  "RunTotals",
  z.object({
    plans: figure,
    trains: figure,
    passengers: figure,
    turnedAway: figure,
    revenue: decimalText.nullable(),
    priced: figure.describe("The plans that have fares, and so a revenue"),
    replacing: figure.describe("The plans that replace one"),
    changed: figure.describe("Those of them that differ from it"),
    unchanged: figure.describe(
      "Plans in force that the run would have made again, and so did not store. They count among `plans`",
    ),
    passengerChange: figure,
    revenueChange: decimalText.nullable(),
    outdated: figure.describe("Drafts of trains whose data has been edited since"),
  }),
);
export type RunTotals = z.output<typeof totals>;

const change = named(
  "PlanChange",
  z.object({
    id: figure,
    comparedWithId: figure,
    trainName: words,
    className: words,
    date: words,
    seatsMoved: figure,
    passengerChange: figure,
    dates: figure.describe("How many of this class's dates change"),
  }),
);
export type PlanChange = z.output<typeof change>;

export const runFaultResult = named(
  "RunFault",
  z.object({
    trainId: figure,
    trainName: words,
    className: words,
    date: words.describe("The first date that failed"),
    days: figure.describe("How many did for this reason"),
    message: words,
  }),
);
export type RunFault = z.output<typeof runFaultResult>;

const publishing = z
  .object({
    plans: figure.describe("The drafts that would come into force"),
    first: figure.describe("Those of them for a departure that had no plan"),
    changed: figure.describe("Those that move seats from the plan that they replace"),
    renewed: figure.describe(
      "Plans in force that it found again on newer bookings, and whose ceilings would then lapse later",
    ),
    past: figure.describe(
      "Those for a date that has passed, which are only a record and stay out of Results",
    ),
    passedOver: figure.describe(
      "Drafts that would stay drafts, since their departure is cancelled, deleted or has left",
    ),
  })
  .describe("What publishing the run now would do");
export type RunPublishing = z.output<typeof publishing>;

export const runResult = named(
  "RunDetail",
  runState.extend({
    review: z
      .object({
        totals,
        changes: z.array(change),
        faults: z.array(runFaultResult),
        overtaken: figure,
        publishing,
        needsApprover: z.boolean().describe("Only someone other than the caller may publish it"),
      })
      .nullable()
      .describe("Null while it is running"),
  }),
);
export const publishedRunResult = named(
  "PublishedRun",
  z.object({
    published: figure,
    newer: figure.optional().describe("With `keepNewer`: the departures that kept a newer plan"),
  }),
);
export const schedulesResult = named(
  "Schedules",
  listOf(
    z.object({
      id: figure,
      definition: scheduleSchema,
      nextAt: words,
      failure: words.nullable(),
      unpublished: words.nullable().describe("Why its last run was not published whole"),
      stopped: words.nullable().describe("Why it no longer runs. Saving it again starts it"),
      isPaused: z.boolean(),
      publishes: z
        .boolean()
        .describe("Whether its runs are published without review. The two-person rule stops that"),
      last: z
        .object({
          at: words,
          outcome: words,
          runId: figure.nullable().describe("Null if the run did not start, or has been discarded"),
        })
        .nullable(),
    }),
  ),
);
