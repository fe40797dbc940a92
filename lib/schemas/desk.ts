import { z } from "zod";
import { id, serviceDate } from "./common";

export const resultsSchema = z.object({
  from: serviceDate.optional().describe("Four weeks before `to` if left out"),
  to: serviceDate.optional().describe("Yesterday if left out"),
  trainId: id.optional(),
  by: z
    .enum(["train", "station", "week"])
    .default("train")
    .describe("A station has the tickets that board there, and a week starts on Monday"),
});
