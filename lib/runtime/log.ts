import { pino, stdTimeFunctions } from "pino";
import { codeOf, InputError, messageOf } from "@/lib/errors";

const LEVELS = ["debug", "info", "warn", "error", "silent"];
const level = process.env.RAILQUOTA_LOG || "info";
if (!LEVELS.includes(level)) throw new InputError(`RAILQUOTA_LOG must be one of ${LEVELS.join(", ")}`);

/** One JSON object a line, on standard error. Nothing logs a header, a query or a body. */
export const log = pino(
  {
    level,
    base: { pid: process.pid },
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (label) => ({ level: label }) },
    // A driver's error can carry its connection, and so a password.
    serializers: {
      error: (error: unknown) => ({
        message: messageOf(error),
        code: codeOf(error),
        stack: error instanceof Error ? error.stack : undefined,
      }),
    },
  },
  process.stderr,
);
