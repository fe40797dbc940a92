import { z } from "zod";
import { bucketsFault, LEAD_RANGE, MAX_PRICE } from "@/lib/rail/network/bucket-sets";
import { capitalised } from "@/lib/text";
import { name } from "./common";

const percentBetween = (least: number, most: number): z.ZodNumber => {
  const message = `Give ${100 * least}% to ${100 * most}%`;
  return z.number(message).min(least, message).max(most, message);
};

const statedBucketSchema = z.strictObject({
  name,
  share: percentBetween(0, 1).describe("Of the ticket's demand"),
  price: percentBetween(0, MAX_PRICE).default(1).describe("Of the ticket's fare"),
  lead: percentBetween(...LEAD_RANGE)
    .optional()
    .describe("How far ahead it books, relative to the others. If left out, 1 over its price"),
});

/** An empty list is none. */
export const statedBucketsSchema = z.array(statedBucketSchema).superRefine((buckets, context) => {
  const fault = buckets.length > 0 && bucketsFault(buckets);
  if (fault) context.addIssue({ code: "custom", message: capitalised(fault) });
});

export const bucketSetSchema = z.strictObject({
  origin: name.optional().describe("A stop's id, code or name. Left out, any origin"),
  destination: name.optional(),
  buckets: statedBucketsSchema.refine((buckets) => buckets.length > 0, "Add a bucket"),
});
