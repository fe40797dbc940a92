import type { z } from "zod";
import { InputError } from "@/lib/errors";
import { transaction, type Transaction } from "./database";

export interface Context {
  /** For the operations that take a file: the request's bytes. */
  body?: AsyncIterable<Uint8Array>;
}

/** Something a user can do. Pages, the API and the command all call these, and each checks its own input. */
export interface Operation<Schema extends z.ZodObject = z.ZodObject, Result = unknown> {
  (input: z.input<Schema>, context?: Context): Promise<Result>;
  summary: string;
  input: Schema;
  file?: z.ZodType;
}

interface Definition<Schema extends z.ZodObject, Result, Given> {
  summary: string;
  input: Schema;
  /** For an operation that reads the request's body itself: what that holds. */
  file?: z.ZodType;
  run: (input: z.output<Schema>, given: Given) => Promise<Result> | Result;
}

export function parseInput<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues
    .slice(0, 50)
    .map(({ path, message }) => [path.join("."), message] as const);
  const summary = faults.slice(0, 3).map(([path, message]) => (path ? `${path}: ${message}` : message));
  throw new InputError(summary.join("; "), { fields: Object.fromEntries(faults) });
}

/** An operation that needs no transaction, or opens its own. */
export function operation<Schema extends z.ZodObject, Result>({
  run,
  ...facts
}: Definition<Schema, Result, Context>): Operation<Schema, Result> {
  return Object.assign(
    async (raw: z.input<Schema>, context: Context = {}) => run(parseInput(facts.input, raw), context),
    facts,
  );
}

/** Reads from one snapshot of the data. */
export function query<Schema extends z.ZodObject, Result>(
  definition: Definition<Schema, Result, Transaction>,
): Operation<Schema, Result> {
  return operation({
    ...definition,
    run: (input) => transaction(async (tx) => definition.run(input, tx), { snapshot: true }),
  });
}

/** Changes data, whole or not at all. */
export function command<Schema extends z.ZodObject, Result>(
  definition: Definition<Schema, Result, Transaction>,
): Operation<Schema, Result> {
  return operation({ ...definition, run: (input) => transaction(async (tx) => definition.run(input, tx)) });
}
