import { z } from "zod";
import { findingResult, named, questionResult, words } from "@/lib/schemas/results/common";

export const ERROR_STATUSES = {
  "bad-input": 400,
  "sign-in": 401,
  forbidden: 403,
  "not-found": 404,
  "wrong-method": 405,
  conflict: 409,
  "too-large": 413,
  "too-often": 429,
  internal: 500,
  unavailable: 503,
} as const;

/** Every refusal and failure of the API has this shape. */
export const errorResult = named(
  "ErrorBody",
  z.object({
    error: z.object({
      code: z.enum(Object.keys(ERROR_STATUSES) as (keyof typeof ERROR_STATUSES)[]),
      message: words,
      fields: z.record(words, words).optional().describe('By the path of the field, such as "stops.2.km"'),
      findings: z.array(findingResult).optional(),
      questions: z.array(questionResult).optional(),
    }),
  }),
);
export type ErrorBody = z.output<typeof errorResult>;
