import { z } from "zod";
import { LONGEST_WINDOW_MINUTES, USUAL_WINDOW_MINUTES } from "@/lib/rail/railway/neighbours";
import { COUNTS } from "@/lib/rail/railway/tally";
import { listing, serviceDate, sortedBy } from "./common";

export const windowField = z
  .int()
  .min(0)
  .max(LONGEST_WINDOW_MINUTES)
  .default(USUAL_WINDOW_MINUTES)
  .describe(
    "In minutes: how much earlier or later another train may leave, and how much later it may arrive",
  );

/** A whole railway's rows are exported in pages of this size. */
export const MOST_ROWS_AT_ONCE = 50_000;

export const networkSchema = z.object({
  from: serviceDate.optional().describe("Today if left out"),
  to: serviceDate.optional().describe("The same as `from` if left out"),
  within: windowField,
});

export const networkRowsSchema = networkSchema.extend({
  by: z.enum(["pair", "station"]).default("pair"),
  ...listing.shape,
  pageSize: z.int().min(1).max(MOST_ROWS_AT_ONCE).default(15),
  ...sortedBy("origin", "destination", "trains", ...COUNTS),
});

export const servingSchema = networkSchema.extend({
  origin: z.uuid().describe("A station's id"),
  destination: z.uuid().optional().describe("Left out, every station that follows"),
  page: listing.shape.page,
  pageSize: listing.shape.pageSize,
});

export const stretchSchema = z.object({
  date: serviceDate.optional().describe("Today if left out"),
  start: z
    .uuid()
    .optional()
    .describe("A station's id. An end that is left out is that of the busiest stretch"),
  end: z.uuid().optional(),
});
