import { ERROR_STATUSES, type ErrorBody } from "@/lib/api/error-body";
import { codeOf, ConflictError, InputError, messageOf, NotFoundError, TooLargeError } from "@/lib/errors";

type Code = ErrorBody["error"]["code"];

const CODES: [new (message: string) => InputError, Code][] = [
  [NotFoundError, "not-found"],
  [ConflictError, "conflict"],
  [TooLargeError, "too-large"],
  [InputError, "bad-input"],
];

export function refusal(error: ErrorBody["error"], headers?: HeadersInit): Response {
  return Response.json({ error }, { status: ERROR_STATUSES[error.code], headers });
}

/** As Node.js, Postgres, its driver and Prisma each tell of it. */
function isDatabaseAway(error: unknown): boolean {
  return (
    /^(ECONN|EPIPE|ETIMEDOUT|08|57P0|P10(01|02|08|17)|P2028)/.test(codeOf(error) ?? "") ||
    /connection (terminated|error)|terminating connection|timeout exceeded|database system is/i.test(
      messageOf(error),
    )
  );
}

export function errorResponse(error: unknown): Response {
  const code = CODES.find(([kind]) => error instanceof kind)?.[1];
  if (code) return refusal({ code, message: messageOf(error), ...(error as InputError).details });
  if (isDatabaseAway(error))
    return refusal(
      { code: "unavailable", message: "The database cannot be reached. Try again in a moment." },
      { "Retry-After": "2" },
    );
  console.error(error);
  return refusal({
    code: "internal",
    message: "RailQuota failed on this request. The server's log has the details.",
  });
}
