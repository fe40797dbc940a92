import { z } from "zod";
import { figure, named, words } from "./common";

export const bucketsResult = named(
  "Buckets",
  z.object({
    sets: z
      .array(
        z.object({
          origin: words.optional().describe("A station's id. Absent for any origin"),
          destination: words.optional(),
          buckets: z.array(z.object({ name: words, share: figure, price: figure, lead: figure.optional() })),
        }),
      )
      .describe(
        "A ticket takes the set of its pair, or else of its origin, of its destination, or of all tickets",
      ),
  }),
);

/** On a row of controls, only for a ticket that has buckets. */
export const bucketRowFields = {
  bucket: words.optional(),
  nest: figure
    .nullable()
    .optional()
    .describe("From 1 for the dearest of the ticket's nested buckets; null for one that stands apart"),
};
