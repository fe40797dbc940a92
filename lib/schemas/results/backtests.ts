import { z } from "zod";
import type { Backtest } from "@/lib/demand/backtest/vocabulary";
import { BOOKING_ORDERS } from "@/lib/demand/sales/requests";
import { AIM_IDS } from "@/lib/rail/policy/aims";
import { policySettings } from "../plan-settings";
import { figure, figures, named, sentences, words } from "./common";
import { policyFields } from "./policies";

const interval = z.tuple([figure, figure]).nullable();
const scores = named(
  "Scores",
  z.object({
    passengers: figure,
    seatSegments: figure,
    revenue: figure.nullable().describe("Null without fares"),
    refused: figure,
    emptySeats: figure.describe("In seat-segments"),
    worstService: figure
      .nullable()
      .describe(
        "The share of requests met at each train's worst-served boarding station. Null for hindsight",
      ),
    shareOfHindsight: figure.describe("In the aim"),
    gain: figure.describe("The share by which it beats first come in the aim"),
    intervals: z
      .object({
        passengers: interval,
        seatSegments: interval,
        revenue: interval,
        refused: interval,
        emptySeats: interval,
        worstService: interval,
        shareOfHindsight: interval,
        gain: interval,
      })
      .describe("The middle 95% of resamples of the dates"),
  }),
);

const stationService = named(
  "StationService",
  z.object({ train: words, station: words, requests: figure, served: figure }),
);
const testedPolicy = named(
  "PolicyResult",
  z.object({
    id: words,
    name: words,
    ...scores.shape,
    worstStations: z.array(stationService).describe("The worst first"),
    buckets: z
      .array(z.object({ name: words, requests: figure, passengers: figure }))
      .optional()
      .describe("Only where some train has buckets, and not for hindsight"),
  }),
);
const recommendation = named(
  "Recommendation",
  z.object({
    id: words,
    name: words,
    ...policyFields,
    replans: z.boolean().default(false).describe("It must be planned again as bookings come"),
    verdict: z.enum(["better", "first-come-as-good", "too-little-history"]),
    reason: words,
  }),
);
const testedTrain = z.object({
  train: words,
  className: words,
  departures: figure,
  seats: figures.describe("By segment, on the first date tested"),
  recommendation,
  tested: scores.describe("Of the recommended policy on the dates tested, which had no part in choosing it"),
});

/** As the command prints it. */
const backtestReport = z.object({
  from: words,
  to: words.optional(),
  aim: z.enum(AIM_IDS),
  order: z.enum(BOOKING_ORDERS),
  runs: figure,
  seed: figure,
  leadDays: figure,
  peakShare: figure.optional(),
  planOnce: z.boolean().optional(),
  first: words.describe("The first date that was replayed"),
  last: words,
  dates: figure,
  departures: figure,
  requests: figure,
  policies: z.array(testedPolicy),
  unavailable: z
    .array(z.object({ id: words, reason: words }))
    .describe("Policies that cannot run on some train"),
  trains: z.array(testedTrain),
  notes: sentences,
});

export function reportOfBacktest({ trains, ...backtest }: Backtest): z.output<typeof backtestReport> {
  return backtestReport.parse({
    ...backtest,
    trains: trains.map(({ recommendation: { policy, ...finding }, ...train }) => ({
      ...train,
      recommendation: { ...finding, ...policySettings(policy) },
    })),
  });
}

const storedTrain = testedTrain.extend({ trainId: figure, classId: figure });
/** As a job keeps it. */
export const storedBacktest = backtestReport.extend({
  trainId: figure.optional(),
  class: words.optional(),
  seats: figure.optional().describe("On every segment, if they were set by hand"),
  trains: z.array(storedTrain),
});
export type StoredBacktest = z.output<typeof storedBacktest>;

export const backtestResult = named(
  "Backtest",
  storedBacktest.extend({ trains: z.array(storedTrain.extend({ isApplied: z.boolean() })) }),
);
export const appliedResult = named("Applied", z.object({ applied: figure }));
