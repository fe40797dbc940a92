import type { Finding, Question } from "@/lib/errors";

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
export interface ErrorBody {
  error: {
    code: keyof typeof ERROR_STATUSES;
    message: string;
    /** By the path of the field, such as "stops.2.km". */
    fields?: Record<string, string>;
    findings?: Finding[];
    questions?: Question[];
  };
}
