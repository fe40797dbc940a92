import { ERROR_STATUSES, type ErrorBody } from "@/lib/api/error-body";
import {
  ConflictError,
  ForbiddenError,
  InputError,
  messageOf,
  NotFoundError,
  SignInError,
  TooLargeError,
  TooOftenError,
} from "@/lib/errors";
import { log } from "@/lib/runtime/log";
import { isDatabaseAway } from "../db/database";

type Code = ErrorBody["error"]["code"];

const CODES: [new (message: string) => InputError, Code][] = [
  [NotFoundError, "not-found"],
  [ConflictError, "conflict"],
  [SignInError, "sign-in"],
  [ForbiddenError, "forbidden"],
  [TooOftenError, "too-often"],
  [TooLargeError, "too-large"],
  [InputError, "bad-input"],
];

export function refusal(error: ErrorBody["error"], headers?: HeadersInit): Response {
  return Response.json({ error }, { status: ERROR_STATUSES[error.code], headers });
}

export function errorResponse(error: unknown, requestId?: string): Response {
  const code = CODES.find(([kind]) => error instanceof kind)?.[1];
  if (code) return refusal({ code, message: messageOf(error), ...(error as InputError).details });
  if (isDatabaseAway(error))
    return refusal(
      {
        code: "unavailable",
        message: "The database cannot be reached, or takes no writes. Try again in a moment.",
      },
      { "Retry-After": "2" },
    );
  log.error({ requestId, error }, "operation failed");
  return refusal({
    code: "internal",
    message: `RailQuota failed on this request. The server's log has the details under ${requestId}.`,
  });
}
