import { z } from "zod";
import { BOOKING_ORDERS } from "@/lib/demand/sales/requests";
import { CAUSES } from "@/lib/demand/standing/causes";
import { AIM_IDS } from "@/lib/rail/policy/aims";
import { figure, listOf, named, sentences, words } from "./common";
import { provenanceResult } from "./compare";
import { cutReasonsResult } from "./feed";
import { stopsResult } from "./network";
import { policyFields } from "./policies";
import { likelySalesResult } from "./scores";

const causeKindResult = z.enum(CAUSES);

const standingSummaryResult = z.object({
  causes: z
    .array(z.object({ kind: causeKindResult, text: words }))
    .describe("Why it needs attention, the most pressing first"),
  passengersToGain: figure.describe(
    "What publishing its draft, or else planning it again by its policy, would add to its likely passengers. It is 0 where planning again would gain nothing clear, and a plan for revenue or load may lose some",
  ),
  revenueToGain: figure.nullable(),
  loadToGain: figure.describe("The same for its load factor"),
  isWorthActing: z.boolean().describe("Whether that would clearly gain what the policy seeks"),
  likelyPassengers: figure.nullable().describe("Under what is on sale. Null if it was not simulated"),
  refused: figure.describe("The passengers that it is likely to refuse"),
  load: figure.nullable().describe("Expected demand over seats on its busiest segment"),
  sold: figure.nullable().describe("Null without bookings"),
  planId: figure.nullable().describe("The plan in force"),
  draftId: figure.nullable().describe("The latest draft, if it is newer"),
  draftRunId: figure.nullable().describe("The run that made that draft"),
});
export type StandingSummary = z.output<typeof standingSummaryResult>;

const standing = z.object({
  trainId: figure,
  trainName: words,
  className: words,
  date: words,
  ...standingSummaryResult.shape,
});

const notice = z.object({
  kind: z.enum(["schedule", "train", "run", "draft", "bookings"]),
  id: figure.describe("Of that schedule, run or plan"),
  text: words,
});
export type TodayNotice = z.output<typeof notice>;

export const todayResult = named(
  "Today",
  z.object({
    items: z
      .array(standing)
      .describe("Harm first, then drafts that wait, and then by what acting would gain"),
    others: figure.describe("Departures that match too, but are not among the items"),
    counts: z
      .array(z.object({ cause: causeKindResult, departures: figure }))
      .describe("Each departure counts under its first cause"),
    refused: figure.describe("The passengers that all those departures are likely to refuse"),
    setAside: figure.describe("The departures and schedules that have been set aside"),
    notices: z
      .array(notice)
      .describe("Schedules in trouble, and drafts that wait but are on no departure's row"),
    pending: figure.describe(
      "Trains whose data has changed since their figures were worked out. A worker is catching up",
    ),
    today: words.describe("In the operator's time zone"),
    steps: z
      .object({ stops: z.boolean(), demand: z.boolean(), draft: z.boolean(), published: z.boolean() })
      .describe("What has been done for trains other than the examples"),
  }),
);

export const departureResult = named(
  "DepartureDetail",
  standing.extend({
    runs: z.boolean().describe("False if it is cancelled, or its train does not run that day"),
    cuts: cutReasonsResult,
    lapseDate: words.nullable().describe("When its ceilings lapse, or did, unless it is planned again"),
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
    segments: z.array(
      z.object({
        seats: figure,
        onSale: figure.describe(
          "Without the seats of stray tickets. The feed has the same, for any departure that it tells of",
        ),
        sold: figure.describe("With stray tickets"),
        kept: figure,
        free: figure,
        oversold: figure,
        demand: figure,
      }),
    ),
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
          cuts: cutReasonsResult,
        }),
      )
      .describe("The latest first"),
    policy: z
      .object({ name: words, ...policyFields })
      .describe(
        "To plan it again by: its saved policy, or else that of the plan in force, or else the aim `passengers`",
      ),
  }),
);

const gainRange = named(
  "GainRange",
  z
    .object({ estimate: figure, low: figure, high: figure })
    .describe("The range should hold the truth four times in five"),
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
  withFares: figure.describe("The departures that revenue counts"),
  refused: figure.nullable().describe("An estimate, since refused requests are not seen"),
  gain: z
    .object({
      passengers: gainRange,
      loadFactor: gainRange.nullable(),
      revenue: gainRange.nullable().describe("Over the departures that have fares and no buckets"),
    })
    .nullable()
    .describe("On first come. It and `refused` count only the departures that are not `pending`"),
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
    pending: figure.describe(
      "Trains whose gains are missing or out of date. While there are any, refresh the network with `plannedOnly`",
    ),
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
