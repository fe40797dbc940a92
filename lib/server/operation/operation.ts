import type { z } from "zod";
import { parseInput } from "@/lib/schemas/parse-input";
import type { Role } from "@/lib/schemas/roles";
import { discard, isDeadlock, transaction, type Transaction } from "../db/database";
import { requireRole } from "./actor";
import { isAudited } from "./audit";

/** What an operation may need of an HTTP request. */
export interface Context {
  body?: AsyncIterable<Uint8Array>;
  headers?: Headers;
  address?: string;
  answerHeaders?: Headers;
}

export type Heavy = "computation" | "download";

interface Facts<Input, Result> {
  summary: string;
  input: Input;
  /** From lib/schemas/results. Only its fields leave the operation. */
  result: Result;
  /** The least role that may call it. */
  role: Role | "anyone";
  /** For an operation that reads the request's body itself: what that holds. */
  file?: z.ZodType;
  /** For one whose work grows with its input. The server runs it in a thread, with a time limit. */
  heavy?: Heavy;
}

/** Something a user can do. The API and the command both call these, and each checks its caller and its input. */
export interface Operation<
  Input extends z.ZodObject = z.ZodObject,
  Result extends z.ZodType = z.ZodType,
> extends Facts<Input, Result> {
  (input: z.input<Input>, context?: Context): Promise<z.output<Result>>;
}

interface Definition<Input, Result, Given> extends Facts<Input, Result> {
  run: (input: z.output<Input>, given: Given) => Promise<z.input<NoInfer<Result>>> | z.input<NoInfer<Result>>;
}

type InTransaction<Input, Result> = Omit<Definition<Input, Result, Transaction>, "role"> &
  Partial<Pick<Facts<Input, Result>, "role">>;

function guarded<Input extends z.ZodObject, Result extends z.ZodType>(
  facts: Facts<Input, Result>,
  answer: (input: z.output<Input>, context: Context) => Promise<z.output<Result>>,
): Operation<Input, Result> {
  async function call(raw: z.input<Input>, context: Context = {}): Promise<z.output<Result>> {
    if (facts.role !== "anyone") requireRole(facts.role);
    return answer(parseInput(facts.input, raw), context);
  }
  return Object.assign(call, facts);
}

/** An operation that needs no transaction, or opens its own. */
export function operation<Input extends z.ZodObject, Result extends z.ZodType>({
  run,
  ...facts
}: Definition<Input, Result, Context>): Operation<Input, Result> {
  return guarded(facts, async (input, context) => facts.result.parse(await run(input, context)));
}

/** Reads from one snapshot of the data. It needs a viewer, unless it says otherwise. */
export function query<Input extends z.ZodObject, Result extends z.ZodType>({
  run,
  ...facts
}: InTransaction<Input, Result>): Operation<Input, Result> {
  return guarded({ role: "viewer", ...facts }, async (input) =>
    facts.result.parse(await transaction(async (tx) => run(input, tx), { snapshot: true })),
  );
}

/**
 * Changes data, whole or not at all. It needs a planner, unless it says otherwise, and must say what it did with
 * `audit`, unless it only starts or stops a job. With `dryRun` in its input, it is rolled back.
 */
export function command<Input extends z.ZodObject, Result extends z.ZodType>({
  run,
  unaudited,
  ...facts
}: InTransaction<Input, Result> & { unaudited?: true }): Operation<Input, Result> {
  const attempt = (input: z.output<Input>): Promise<z.output<Result>> =>
    transaction(async (tx) => {
      const result = facts.result.parse(await run(input, tx));
      // A command that starts a job leaves its dry run to that job.
      if (unaudited) return result;
      if ("dryRun" in input && input.dryRun) discard(tx);
      else if (!isAudited(tx)) throw new Error(`No audit entry was made by: ${facts.summary}`);
      return result;
    });
  return guarded({ role: "planner", ...facts }, (input) =>
    attempt(input).catch((error: unknown) => {
      if (!isDeadlock(error)) throw error;
      return attempt(input);
    }),
  );
}
