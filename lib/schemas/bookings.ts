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

const moment = z.iso.datetime({ offset: true });

const ticketTotalSchema = z.strictObject({ ...pair, sold: count, waitlisted: count.default(0) });

export const departureTotalsSchema = z.strictObject({
  ...departure,
  tickets: z
    .array(ticketTotalSchema)
    .max(MAX_TICKETS)
    .describe("Net of cancellations. A station pair that is left out has sold none"),
});

export const bookingEventSchema = z.strictObject({
  reference: name.describe("The booking's own. A cancellation may bear that of its sale"),
  id: name.optional().describe("The event's own. It tells apart events of one booking that look alike"),
  ...departure,
  ...pair,
  passengers: signedCount.describe("Negative for a cancellation"),
  waitlisted: signedCount.default(0).describe("Those who join the waiting list, or leave it if negative"),
  at: moment
    .optional()
    .describe("When it happened. With this, it is counted rightly beside totals however late it comes"),
  bookedOn: serviceDate.optional().describe("The day of the event, if `at` is not given"),
});

/** A row as it was sent, which does not have the right fields. */
export class UnsoundRow {
  constructor(readonly given: unknown) {}
}

/** A bad row passes as an UnsoundRow, since the operation decides whether it costs the others. */
function rowsOf<Row extends z.ZodType>(row: Row): z.ZodType<(z.output<Row> | UnsoundRow)[], z.input<Row>[]> {
  return z
    .array(row.catch(({ value }) => new UnsoundRow(value) as z.output<Row>))
    .min(1)
    .max(MAX_ITEMS);
}

const keepGood = z
  .boolean()
  .default(false)
  .describe(
    "Store the rows that can be read, and keep the others aside until they can. Otherwise one bad row refuses them all",
  );

export const bookingTotalsSchema = z.object({
  departures: rowsOf(departureTotalsSchema),
  at: moment
    .optional()
    .describe(
      "When the totals were counted, if not now. Events after that time are added to them, and older totals are passed over",
    ),
  keepGood,
});

export const bookingEventsSchema = z.object({ events: rowsOf(bookingEventSchema), keepGood });
