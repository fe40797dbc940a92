import { z } from "zod";
import { ADJUSTMENT_KINDS } from "@/lib/demand/forecasting/adjust";
import { METHOD_IDS } from "@/lib/demand/forecasting/methods";
import { figure, listOf, named, pagesOf, sentences, words } from "./common";

export const methodResult = z.enum(METHOD_IDS);
const errors = {
  error: figure.nullable().describe("Absolute error over demand (WAPE)"),
  bias: figure.nullable(),
};
const expectation = named(
  "Expectation",
  z
    .object({ expected: figure, low: figure, high: figure })
    .describe("The range should hold four outcomes in five"),
);

const adjustment = named(
  "StoredAdjustment",
  z.object({
    id: figure,
    first: words,
    last: words,
    origin: words.nullable().describe("A station's id; null for any"),
    destination: words.nullable(),
    kind: z.enum(ADJUSTMENT_KINDS),
    amount: figure,
    note: words,
  }),
);
export const borrowingResult = named(
  "StoredBorrowing",
  z.object({
    similarTrainId: figure.nullable(),
    percent: figure,
    stops: z.array(z.object({ station: words, like: words })),
  }),
);
const expectedEvent = named(
  "EventOutlook",
  z.object({
    name: words,
    factor: figure.describe("On the train's total"),
    from: z.enum(["planner", "history", "nothing"]),
  }),
);
const soldOut = named(
  "SoldOutSummary",
  z.object({
    ticket: figure,
    days: figure,
    soldOutDays: figure,
    sales: figure.describe("The mean a day"),
    demand: figure.describe("The mean a day"),
    isAlways: z.boolean().describe("Its demand is known only to be above its sales"),
  }),
);

export const forecastResult = named(
  "Forecast",
  z.object({
    from: words,
    isEmpty: z.boolean().describe("It has neither history nor anything to borrow"),
    learnedFrom: figure,
    method: methodResult,
    scores: z.array(named("MethodScore", z.object({ method: methodResult, ...errors }))),
    accuracy: named(
      "Accuracy",
      z.object({ days: figure, ...errors, coverage: figure.nullable().describe("How often the range held") }),
    ),
    history: z.array(
      z.object({
        date: words,
        sales: figure,
        demand: figure,
        soldOut: z.boolean(),
        event: words.nullable(),
        tried: expectation.nullable(),
      }),
    ),
    forecast: z.array(
      z.object({ date: words, ...expectation.shape, unadjusted: figure, event: expectedEvent.nullable() }),
    ),
    byTicket: z.object({ date: words, tickets: z.array(expectation) }).nullable(),
    soldOut: z.array(soldOut),
    adjustments: z.array(adjustment),
    borrowing: borrowingResult.nullable(),
    borrowedTickets: figure,
    notes: sentences,
  }),
);

export const eventsResult = named(
  "EventPage",
  pagesOf(
    named(
      "StoredEvent",
      z.object({
        id: figure,
        name: words,
        first: words,
        last: words,
        percent: figure.nullable().describe("Null to learn it from earlier events of this name"),
        trainId: figure.nullable().describe("Null for every train"),
        trainName: words.nullable(),
        isLearned: z.boolean().describe("History covers this event or an earlier one of its name"),
      }),
    ),
  ),
);

export const countriesResult = named("Countries", listOf(z.object({ code: words, name: words })));
export const addedHolidaysResult = named(
  "AddedHolidays",
  z.object({
    added: figure,
    known: figure,
    importId: figure.nullable().describe("Undoing it removes them. Null if none was added"),
  }),
);
