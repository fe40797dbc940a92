import type { z } from "zod";
import { parseInput } from "@/lib/schemas/parse-input";
import type { Role } from "@/lib/schemas/roles";
import { requireRole } from "./access/actor";
import { isAudited } from "./access/audit";
import { transaction, type Transaction } from "./database";

/** What an operation may need of an HTTP request. */
export interface Context {
  body?: AsyncIterable<Uint8Array>;
  headers?: Headers;
  address?: string;
  answerHeaders?: Headers;
}

export type Heavy = "computation" | "download";

interface Facts<Schema> {
  summary: string;
  input: Schema;
  /** The least role that may call it. */
  role: Role | "anyone";
  /** For an operation that reads the request's body itself: what that holds. */
  file?: z.ZodType;
  /** For one whose work grows with its input. The server runs it in a thread, with a time limit. */
  heavy?: Heavy;
}

/** Something a user can do. The API and the command both call these, and each checks its caller and its input. */
export interface Operation<Schema extends z.ZodObject = z.ZodObject, Result = unknown> extends Facts<Schema> {
  (input: z.input<Schema>, context?: Context): Promise<Result>;
}

interface Definition<Schema extends z.ZodObject, Result, Given> extends Facts<Schema> {
  run: (input: z.output<Schema>, given: Given) => Promise<Result> | Result;
}

type InTransaction<Schema extends z.ZodObject, Result> = Omit<
  Definition<Schema, Result, Transaction>,
  "role"
> &
  Partial<Pick<Facts<Schema>, "role">>;

/** An operation that needs no transaction, or opens its own. */
export function operation<Schema extends z.ZodObject, Result>({
  run,
  ...facts
}: Definition<Schema, Result, Context>): Operation<Schema, Result> {
  async function call(raw: z.input<Schema>, context: Context = {}): Promise<Result> {
    if (facts.role !== "anyone") requireRole(facts.role);
    return run(parseInput(facts.input, raw), context);
  }
  return Object.assign(call, facts);
}

/** Reads from one snapshot of the data. It needs a viewer, unless it says otherwise. */
export function query<Schema extends z.ZodObject, Result>({
  run,
  ...facts
}: InTransaction<Schema, Result>): Operation<Schema, Result> {
  return operation({
    role: "viewer",
    ...facts,
    run: (input) => transaction(async (tx) => run(input, tx), { snapshot: true }),
  });
}

/**
 * Changes data, whole or not at all. It needs a planner, unless it says otherwise, and must say what it did with
 * `audit`, unless it only starts or stops a job.
 */
export function command<Schema extends z.ZodObject, Result>({
  run,
  unaudited,
  ...facts
}: InTransaction<Schema, Result> & { unaudited?: true }): Operation<Schema, Result> {
  return operation({
    role: "planner",
    ...facts,
    run: (input) =>
      transaction(async (tx) => {
        const result = await run(input, tx);
        if (!unaudited && !("dryRun" in input && input.dryRun) && !isAudited(tx))
          throw new Error(`No audit entry was made by: ${facts.summary}`);
        return result;
      }),
  });
}
