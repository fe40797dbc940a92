/** One thing wrong with a file. `line` counts from 1, as in an editor. */
export interface Finding {
  line?: number;
  column?: string;
  cause: string;
}

/** Something that a file leaves open, and that only its owner can settle. */
export interface Question {
  text: string;
  /** How to answer on the command line. */
  flag: string;
  choices: Choice[];
  /** Less likely answers, for a list to pick from. */
  others?: Choice[];
}

/** An answer, with the import options that select it. */
export interface Choice {
  label: string;
  options: Record<string, unknown>;
}

interface ErrorDetails {
  findings?: Finding[];
  questions?: Question[];
  fields?: Record<string, string>;
  /** For an edit that would lose more than was accepted. */
  effects?: string[];
  losses?: Record<"passengers" | "fares" | "tickets" | "plans" | "edits", number>;
  /** For a save from an older copy. */
  currentVersion?: number;
}

/** The user's mistake. Its message is shown as it stands, without a stack trace. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly details: ErrorDetails = {},
  ) {
    super(message);
  }
}

export class NotFoundError extends InputError {
  constructor(what: string) {
    super(`That ${what} does not exist. It may have been deleted.`);
  }
}

/** The request was sound, but something else was changed or is running. */
export class ConflictError extends InputError {}

export class TooLargeError extends InputError {}

export class SignInError extends InputError {}

export class ForbiddenError extends InputError {}

export class TooOftenError extends InputError {}

export function questionError(...questions: Question[]): InputError {
  return new InputError(questions.map(({ text }) => text).join(" "), { questions });
}

/** Puts the place, such as a file's name, in front of a user's mistake. Other errors pass unchanged. */
export function placed(place: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${place}: ${error.message}`, error.details) : error;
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

/** What some work gives, or else the user's mistake that stopped it. */
export function orInputError<Result>(work: () => Result): Result | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** The user's mistake that stopped some work, or null if it was done. */
export async function refusalOf(attempt: Promise<unknown>): Promise<string | null> {
  try {
    await attempt;
    return null;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
