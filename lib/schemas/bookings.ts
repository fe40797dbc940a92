import { z } from "zod";
import { MAX_SEATS } from "@/lib/rail/network/line";
import { MAX_TICKETS, name, serviceDate, text } from "./common";

const MAX_ITEMS = 50_000;
const station = name.describe("A stop's name, code or id");
const departure = {
  train: name,
  class: text.optional().describe("May be left out for a train with one class"),
  date: serviceDate,
};
const pair = {
  origin: station,
  destination: station,
  bucket: name.optional().describe("For a ticket that has buckets"),
};
const count = z.int().min(0).max(MAX_SEATS);
const signedCount = z.int().min(-MAX_SEATS).max(MAX_SEATS);

export const bookingTotalsSchema = z.object({
  departures: z
    .array(
      z.strictObject({
        ...departure,
        tickets: z
          .array(z.strictObject({ ...pair, sold: count, waitlisted: count.default(0) }))
          .max(MAX_TICKETS)
          .describe("Net of cancellations. A ticket that is left out has sold none"),
      }),
    )
    .min(1)
    .max(MAX_ITEMS),
  at: z.iso
    .datetime({ offset: true })
    .optional()
    .describe(
      "When the totals were counted, if not now. Totals older than what is known of a departure are passed over",
    ),
});

export const bookingEventsSchema = z.object({
  events: z
    .array(
      z.strictObject({
        reference: name.describe("The booking's own. A cancellation may bear that of its sale"),
        ...departure,
        ...pair,
        passengers: signedCount.describe("Negative for a cancellation"),
        waitlisted: signedCount
          .default(0)
          .describe("Those who join the waiting list, or leave it if negative"),
        bookedOn: serviceDate.describe("The day of the event"),
      }),
    )
    .min(1)
    .max(MAX_ITEMS),
});
