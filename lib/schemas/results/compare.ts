import { z } from "zod";
import { WAYS_OF_SELLING } from "@/lib/rail/policy/aims";
import { compareSchema, ruleSchema } from "../compare";
import { decimalText, figure, figures, named, sentences, words } from "./common";
import { methodResult } from "./forecasts";
import { stopsResult, ticketResult } from "./network";
import { settingsResult } from "./policies";
import {
  judgedPlanResult,
  judgementResult,
  quotaFields,
  salesFields,
  scoreFields,
  totalsResult,
} from "./scores";

export const provenanceResult = named(
  "Source",
  z.object({
    date: words.optional(),
    demand: z.enum(["mean", "day", "forecast", "undated"]),
    from: words.optional(),
    to: words.optional(),
    weekdays: figures.optional(),
    days: figure.describe("The days of history behind the demand"),
    first: words.nullable(),
    last: words.nullable(),
    forecast: named(
      "ForecastFacts",
      z.object({
        method: methodResult,
        event: words.nullable(),
        lender: words.nullable().describe("The train that it borrows from"),
        adjustments: sentences.describe("The notes of the planner's adjustments"),
      }),
    ).optional(),
    bookings: named(
      "BookingFacts",
      z.object({
        sold: figure,
        waitlisted: figure,
        daysBefore: figure.describe("The days that were left until departure"),
        heardOn: words.describe("The last day on which they were known to be complete"),
        curves: z.enum(["edited", "learned", "assumed"]),
        strays: figures.optional().describe("By segment: the seats of tickets whose stop or class has gone"),
      }),
    )
      .optional()
      .describe("For a departure that is on sale"),
    seats: figure.optional(),
    seatsFrom: z.enum(["train", "date", "what-if"]),
  }),
);
/** Where a departure's demand and seats came from. */
export type Provenance = z.output<typeof provenanceResult>;

const bound = figure.optional();
const appliedLimits = named(
  "Limits",
  z.object({
    sellable: figures.describe("By segment: seats, less those blocked, plus the overbooking allowance"),
    blocked: figures,
    heldBack: figures.describe("By segment: the part of `sellable` that quotas may not take"),
    oversold: figures.describe("By segment: the tickets sold beyond `sellable`"),
    tickets: z.array(
      z.object({
        ticket: figure,
        min: bound,
        max: bound,
        pin: bound,
        closed: z.boolean().optional(),
        sold: bound,
      }),
    ),
    caps: z.array(named("CappedGroup", z.object({ name: words, tickets: figures, max: figure }))),
    poolOnly: figures.describe("The tickets that sell from the pool alone"),
  }),
);

const outcome = named(
  "Outcome",
  z.object({
    rule: ruleSchema,
    exact: figures.describe("The rule's result before rounding"),
    ...quotaFields,
    ceilings: judgedPlanResult.shape.ceilings,
    selling: z.enum(WAYS_OF_SELLING),
    releaseDays: figure.nullable(),
    fillings: z
      .array(named("Filling", z.object({ time: figure, segments: figures, caps: figures, stopped: figures })))
      .describe("When the eating algorithm fills segments and caps. Empty for the rules that optimise"),
    bidPrices: named("BidPrices", z.object({ segments: figures, caps: figures })).nullable(),
    guarantees: figures.nullable().describe("What `balanced` set aside for each ticket"),
    floorSeats: figures.nullable().describe("What was set aside for each ticket to meet the station floor"),
    floorMisses: z
      .array(z.object({ stop: figure, floor: figure, planned: figure }))
      .describe("The boarding stops that miss it all the same"),
    ...scoreFields,
    exactTotals: totalsResult,
    sales: z
      .object(salesFields)
      .describe("With what the pool sells too, as a plan is scored. The other figures are of the rule alone"),
  }),
);

const best = named("Best", z.object({ revenue: decimalText.nullable(), passengers: figure }));

export const comparisonResult = named(
  "Comparison",
  z.object({
    stops: stopsResult,
    tickets: z.array(ticketResult),
    seats: figures.describe("By segment"),
    demand: figures.describe("By ticket"),
    variance: figures.optional().describe("Absent where the demand is taken as known"),
    sold: figures.optional().describe("For a departure on sale: its bookings, which `demand` includes"),
    daysBefore: figure.optional().describe("For a departure on sale: the days until it leaves"),
    fares: z.array(decimalText.nullable()),
    settings: settingsResult,
    claims: figures.describe("Demand, or its chosen quantile, in whole passengers"),
    claimLoads: figures,
    limits: appliedLimits,
    notes: sentences,
    outcomes: z.array(outcome),
    unavailable: z.array(z.object({ rule: ruleSchema, reason: words })),
    best,
    bestSales: best.describe("The same if no seats were held back from quotas"),
    frontier: z
      .array(named("FrontierPoint", z.object({ share: figure, ...scoreFields })))
      .describe("The `balanced` rule, from fairest to richest. Empty without fares"),
  }),
);

export const compareResult = named(
  "TrainComparison",
  z.object({
    trainId: figure,
    className: words,
    source: provenanceResult,
    ...comparisonResult.shape,
    dateLimits: settingsResult
      .nullable()
      .describe("The limits that the departure keeps. `settings` includes them"),
    asSet: compareSchema.shape.asSet.unwrap(),
    inForce: judgedPlanResult
      .extend({
        id: figure,
        name: words,
        selling: z.enum(WAYS_OF_SELLING),
        releaseDays: figure.nullable(),
        misfit: words
          .nullable()
          .describe(
            "How it fails to fit these seats, stops or limits. Its figures are then those of the plan cut to fit",
          ),
      })
      .nullable(),
    current: judgementResult.extend({ name: words }).nullable(),
  }),
);

export const trainToCompareResult = named(
  "TrainToCompare",
  z.object({ trainId: figure.nullable().describe("Null while there are no trains") }),
);

export const classPressuresResult = named(
  "ClassPressures",
  z.object({
    items: z
      .array(
        z.object({
          className: words,
          refused: figure
            .nullable()
            .describe(
              "The passengers that first come is likely to refuse. Null if the class cannot be planned",
            ),
          load: figure.nullable().describe("Demand over seats on its busiest segment"),
        }),
      )
      .describe("The class under most pressure first"),
  }),
);

export const coachResult = named(
  "CoachGain",
  z.object({
    rule: ruleSchema,
    from: figure,
    to: figure,
    seats: figure,
    passengers: figure,
    seatSegments: figure,
    revenue: decimalText.nullable(),
  }),
);

/** One train and class, as the command prints it. */
export const comparisonReport = z.object({
  train: words,
  className: words,
  date: words,
  dates: z.array(words.nullable()),
  ...comparisonResult.shape,
  current: judgementResult.nullable(),
  coach: z.array(coachResult),
});

const step = named(
  "Step",
  z.object({ time: figure, exhausted: figures, eating: figures, allocation: figures, loads: figures }),
);
const solution = named(
  "Solution",
  z.object({
    allocation: figures,
    efficient: z.boolean(),
    value: figure.optional(),
    bidPrices: figures.optional(),
    steps: z.array(step).optional(),
  }),
);
export const solutionsResult = named("Solutions", z.union([solution, z.array(solution)]));
