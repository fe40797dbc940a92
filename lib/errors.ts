/** One thing wrong with a file. `line` counts from 1, as in an editor. */
export interface Finding {
  line?: number;
  column?: string;
  cause: string;
}

/** The user's mistake. Its message is shown as it stands, without a stack trace. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly details: { findings?: Finding[]; fields?: Record<string, string> } = {},
  ) {
    super(message);
  }
}

export class NotFoundError extends InputError {
  constructor(what: string) {
    super(`That ${what} does not exist. It may have been deleted.`);
  }
}

/** A mistake in one field of a form, named by its path. */
export function fieldError(path: string, message: string): InputError {
  return new InputError(message, { fields: { [path]: message } });
}

export function describeFinding({ line, column, cause }: Finding): string {
  const place = [line !== undefined && `line ${line}`, column && `column ${column}`]
    .filter(Boolean)
    .join(", ");
  return place ? `${place}: ${cause}` : cause;
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return typeof error === "object" && error !== null && "message" in error
    ? String(error.message)
    : String(error);
}

/** The `code` that Node.js and Postgres put on their errors. */
export function codeOf(error: unknown): string | undefined {
  return typeof error === "object" && error !== null && "code" in error ? String(error.code) : undefined;
}
