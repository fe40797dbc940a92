import { z } from "zod";
import { atStations, listing, serviceDate } from "./common";

export const ATTENTIONS = ["turned-away", "no-plan", "stale", "no-history"] as const;
export type Attention = (typeof ATTENTIONS)[number];

const fleetWindowSchema = z.object({
  from: serviceDate.optional().describe("Today if left out"),
  days: z.int().min(1).max(62).default(28),
});

export const fleetSchema = z.object({
  ...listing.shape,
  ...fleetWindowSchema.shape,
  atStations,
  attention: z.enum(ATTENTIONS).optional(),
  order: z
    .enum(["name", "risk"])
    .default("name")
    .describe("By risk: the most demand beyond the seats first, and days with a current plan count less"),
  running: z.boolean().default(false).describe("Leave out the trains that do not run on any of these dates"),
});
