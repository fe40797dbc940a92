import { z } from "zod";
import { figure, findingResult, named, questionResult, words } from "@/lib/schemas/results/common";
import { effectFields } from "@/lib/schemas/results/edits";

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
      effects: effectFields.effects.optional().describe("Of an edit that would lose more than was accepted"),
      losses: effectFields.losses.optional(),
      currentVersion: figure.optional().describe("For a save from an older copy"),
    }),
  }),
);
export type ErrorBody = z.output<typeof errorResult>;
