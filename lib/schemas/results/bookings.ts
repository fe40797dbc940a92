import { z } from "zod";
import { bucketRowFields } from "./buckets";
import { figure, figures, listOf, named, pagesOf, sentences, words } from "./common";

export const storedBookingsResult = named(
  "StoredBookings",
  z.object({
    changed: figure.describe("The departures whose bookings this changed"),
    unchanged: figure,
    rejected: z
      .array(z.object({ path: words, cause: words }))
      .optional()
      .describe("With `keepGood`: every row that was kept aside"),
  }),
);

export const rejectedBookingsResult = named(
  "RejectedBookings",
  pagesOf(
    z.object({
      id: figure,
      kind: z.enum(["event", "totals"]),
      item: words.describe("As it was sent, in JSON"),
      summary: words,
      cause: words,
      at: words,
    }),
  ),
);

export const bookingsResult = named(
  "Bookings",
  listOf(
    z.object({
      date: words,
      heardOn: words.describe("The last day on which these were known to be complete"),
      tickets: z
        .array(
          z.object({
            origin: words,
            destination: words,
            sold: figure,
            waitlisted: figure,
            buckets: z.record(words, figure).optional().describe("The sales that name a bucket"),
          }),
        )
        .describe("Those with any bookings, by station name"),
      strays: z
        .array(z.object({ name: words, sold: figure }))
        .optional()
        .describe("Tickets to or from a stop, or in a class, that the train no longer has"),
    }),
  ),
);

export const controlResult = named(
  "DepartureControls",
  listOf(
    z.object({
      date: words,
      tickets: z
        .array(
          z.object({
            origin: words,
            destination: words,
            ...bucketRowFields,
            demand: figure,
            sold: figure,
            quota: figure,
            ceiling: figure.nullable(),
            reason: words.optional(),
          }),
        )
        .describe("Quota, ceiling and demand all include what is sold"),
      segments: z.array(z.object({ from: words, to: words, seatsOnSale: figure })),
      caps: z.array(z.object({ name: words, tickets: figures, max: figure })),
      releaseDays: figure.nullable(),
      notes: sentences,
    }),
  ),
);
