import { z } from "zod";
import { BOOKING_ORDERS } from "@/lib/demand/sales/requests";
import { AIM_IDS } from "@/lib/rail/policy/aims";
import { figure, listOf, named, sentences, words } from "./common";
import { provenanceResult } from "./compare";
import { stopsResult } from "./network";
import { policyFields } from "./policies";
import { likelySalesResult } from "./scores";

export const CAUSES = ["silent", "waiting", "filling", "fast", "slow", "stale", "no-plan"] as const;

const standing = z.object({
  trainId: figure,
  trainName: words,
  className: words,
  date: words,
  causes: z
    .array(z.object({ kind: z.enum(CAUSES), text: words }))
    .describe("Why it needs attention, the most pressing first"),
  passengersToGain: figure.describe(
    "The most that any controls could carry beyond those in force, were demand certain",
  ),
  revenueToGain: figure.nullable(),
  likelyPassengers: figure.nullable().describe("Under the controls in force. Null if too large to simulate"),
  sold: figure.nullable().describe("Null without bookings"),
  planId: figure.nullable().describe("The plan in force"),
  draftId: figure.nullable().describe("The latest draft, if it is newer"),
});
export type DepartureStanding = z.output<typeof standing>;

export const todayResult = named(
  "Today",
  z.object({
    items: z.array(standing).describe("The most to gain first"),
    others: figure.describe("Departures that may need attention too, but were not examined"),
    steps: z
      .object({ stops: z.boolean(), demand: z.boolean(), draft: z.boolean(), published: z.boolean() })
      .describe("What has been done for trains other than the examples"),
  }),
);

export const departureResult = named(
  "DepartureDetail",
  standing.extend({
    source: provenanceResult,
    notes: sentences,
    daysBefore: figure,
    pace: z
      .array(
        z.object({
          daysBefore: figure,
          expected: figure,
          low: figure,
          high: figure,
          booked: figure.nullable(),
        }),
      )
      .describe("Bookings as each day begins, and at departure as day -1"),
    stops: stopsResult,
    segments: z.array(z.object({ sold: figure, kept: figure, free: figure, demand: figure })),
    controls: z
      .array(
        z.object({ name: words, sold: figure, demand: figure, quota: figure, ceiling: figure.nullable() }),
      )
      .describe("The tickets for which the plan in force keeps seats or has a ceiling"),
    buckets: z
      .array(
        z.object({
          name: words,
          sold: figure,
          demand: figure,
          tickets: figure,
          open: figure.describe("The tickets on which it would accept a request now"),
        }),
      )
      .describe("Empty for a class with none"),
    history: z
      .array(
        z.object({
          at: words,
          event: words,
          planId: figure,
          name: words,
          replacedId: figure.nullable(),
          seatsMoved: figure.nullable(),
        }),
      )
      .describe("The latest first"),
    policy: z
      .object({ name: words, ...policyFields })
      .describe(
        "To plan it again by: its saved policy, or else that of the plan in force, or else the aim `load`",
      ),
  }),
);

const outcome = z.object({
  name: words,
  departures: figure,
  passengers: figure,
  forecast: figure.describe("The demand of each departure's first published plan"),
  forecastError: figure.nullable().describe("Over tickets, the absolute error as a share of sales"),
  loadFactor: figure.nullable().describe("Null for a station"),
  revenue: figure.nullable(),
  atCeiling: figure.describe("Tickets that sold up to their ceiling, over all departures"),
  unsoldQuota: figure,
});
export type PastOutcome = z.output<typeof outcome>;

export const resultsResult = named(
  "PastResults",
  z.object({
    from: words,
    to: words,
    total: outcome,
    items: z.array(outcome),
    withoutSales: figure.describe("Planned departures whose sales have not been loaded"),
  }),
);

export const runTrainsResult = named(
  "RunTrains",
  z.object({
    items: z.array(
      z.object({
        trainId: figure,
        trainName: words,
        className: words,
        plans: figure,
        passengers: figure,
        turnedAway: figure,
        seatsMoved: figure,
        busiest: z.object({ planId: figure, date: words }).describe("The date that turns most away"),
        sales: likelySalesResult
          .nullable()
          .describe("Simulated for that date, on the most crowded classes only"),
        warnings: sentences,
      }),
    ),
  }),
);

export const backtestsResult = named(
  "BacktestList",
  listOf(
    z.object({
      id: figure,
      finishedAt: words,
      first: words,
      last: words,
      aim: z.enum(AIM_IDS),
      order: z.enum(BOOKING_ORDERS),
      trains: figure,
      gain: figure,
    }),
  ),
);
