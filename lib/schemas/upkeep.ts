import { z } from "zod";

export const MAX_KEEP_DAYS = 36_500;

export const keepDays = (least: number): z.ZodInt =>
  z
    .int("Give a whole number of days")
    .min(least, `Give ${least} or more`)
    .max(MAX_KEEP_DAYS, `Give at most ${MAX_KEEP_DAYS}`);

export const retentionSchema = z.object({
  keepDays: keepDays(1).nullable().describe("Null keeps everything"),
});
