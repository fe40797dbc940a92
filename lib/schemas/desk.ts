import { z } from "zod";
import { CAUSES } from "@/lib/demand/standing/causes";
import { id, serviceDate } from "./common";
import { trainClassSchema } from "./compare";

export const resultsSchema = z.object({
  from: serviceDate.optional().describe("Four weeks before `to` if left out"),
  to: serviceDate.optional().describe("Yesterday if left out"),
  trainId: id.optional(),
  by: z
    .enum(["train", "station", "week"])
    .default("train")
    .describe("A station has the tickets that board there, and a week starts on Monday"),
});

const cause = z.enum(CAUSES);

export const todaySchema = z.object({
  cause: cause.optional().describe("Only the departures whose first cause this is"),
  setAside: z.boolean().default(false).describe("List what has been set aside instead"),
  perCause: z
    .int()
    .min(1)
    .max(1000)
    .optional()
    .describe("At most this many of each cause, so that one cannot hide the others"),
  page: z.int().min(1).max(1000).default(1),
  pageSize: z.int().min(1).max(1000).default(200),
});

export const setAsideSchema = z
  .object({
    departure: trainClassSchema.extend({ date: serviceDate }).optional(),
    cause: cause.optional().describe("Every departure whose first cause this is"),
    scheduleId: id.optional(),
    isSetAside: z.boolean().default(true).describe("False brings it back"),
  })
  .refine(
    ({ departure, cause: kind, scheduleId }) => [departure, kind, scheduleId].filter(Boolean).length === 1,
    "Give one of departure, cause and scheduleId",
  );
