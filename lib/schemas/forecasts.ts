import { z } from "zod";
import { ADJUSTMENT_KINDS } from "@/lib/demand/forecasting/adjust";
import { MAX_FORECAST_DAYS } from "@/lib/demand/forecasting/methods";
import { MAX_EVENT_DAYS, MAX_PERCENT } from "@/lib/demand/history/events";
import { MAX_SEATS, MAX_STOPS } from "@/lib/rail/network/line";
import { daysBetween } from "@/lib/service-date";
import { id, MAX_TICKETS, name, serviceDate, text } from "./common";
import { trainClassSchema } from "./compare";

const percent = z
  .int("Give a whole percentage")
  .min(-100, "Demand cannot fall by more than 100%")
  .max(MAX_PERCENT, `Give at most ${MAX_PERCENT}%`);

function checkPeriod({ first, last }: { first: string; last: string }, context: z.RefinementCtx): void {
  const fault = (message: string): void => context.addIssue({ code: "custom", path: ["last"], message });
  if (last < first) fault("The last day is before the first");
  else if (daysBetween(first, last) >= MAX_EVENT_DAYS) fault(`Give at most ${MAX_EVENT_DAYS} days`);
}

export const forecastSchema = trainClassSchema.extend({
  from: serviceDate
    .optional()
    .describe(
      "The first day to forecast. Only the days before it are used. If left out, the day after the last day of history",
    ),
  days: z.int().min(1).max(MAX_FORECAST_DAYS).default(28),
  ticket: z.int().min(0).max(MAX_TICKETS).optional().describe("Follow only this ticket over time"),
  date: serviceDate.optional().describe("The day to give by ticket; the first if left out or not among them"),
});

export const eventSchema = z
  .object({
    name: name.describe("Events of one name are taken to move demand alike"),
    first: serviceDate,
    last: serviceDate,
    percent: percent
      .nullable()
      .default(null)
      .describe("The change against an ordinary day; null to learn it from earlier events of this name"),
    trainId: id.nullable().default(null).describe("Null for every train"),
  })
  .superRefine(checkPeriod);

const stationOrAny = z.uuid().nullable().default(null).describe("A station's id; null for any");

export const adjustmentSchema = trainClassSchema
  .extend({
    first: serviceDate,
    last: serviceDate,
    origin: stationOrAny,
    destination: stationOrAny,
    kind: z
      .enum(ADJUSTMENT_KINDS)
      .describe("A change in percent, or the passengers a day that the tickets add up to"),
    amount: z.int("Give a whole number"),
    note: text.min(1, "Say why"),
  })
  .superRefine((adjustment, context) => {
    checkPeriod(adjustment, context);
    const passengers = z
      .int()
      .min(0, "Passengers cannot be negative")
      .max(MAX_SEATS, `Give at most ${MAX_SEATS}`);
    const fault = (adjustment.kind === "percent" ? percent : passengers).safeParse(adjustment.amount).error;
    if (fault) context.addIssue({ code: "custom", path: ["amount"], message: fault.issues[0]!.message });
  });

const station = z.uuid("Choose a station");

export const borrowingSchema = z.object({
  trainId: id,
  similarTrainId: id.nullable().default(null),
  percent: percent.min(1, "Give at least 1%").default(100).describe("Of the demand that is borrowed"),
  stops: z
    .array(z.object({ station, like: station }))
    .max(MAX_STOPS)
    .default([])
    .describe(
      "Stops of this train, each with the station that it is like: on the similar train, or else on this one",
    ),
});
