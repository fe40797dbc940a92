import type { z } from "zod";
import { ConflictError } from "@/lib/errors";
import { editFields, exceeds } from "@/lib/schemas/edits";
import type { Effects } from "@/lib/schemas/results/edits";
import type { Transaction } from "../db/database";
import { command, type Heavy, type Operation } from "../operation/operation";
import { measureEffects, type Remarks } from "./measure-effects";

interface Definition<Shape extends z.ZodRawShape, Result> {
  summary: string;
  heavy?: Heavy;
  input: z.ZodObject<Shape>;
  result: Result;
  run: (
    input: z.output<z.ZodObject<Shape>>,
    tx: Transaction,
  ) => Promise<Omit<z.input<NoInfer<Result>>, keyof Effects> & Remarks>;
}

/** A command that may lose something. It answers with its effects, and takes `dryRun` and `acceptLosses`. */
export function edit<Shape extends z.ZodRawShape, Result extends z.ZodType<Effects, Effects>>({
  input,
  run,
  ...facts
}: Definition<Shape, Result>): Operation<z.ZodObject<Shape & typeof editFields>, Result> {
  return command({
    ...facts,
    input: input.extend(editFields) as unknown as z.ZodObject<Shape & typeof editFields>,
    async run(given, tx) {
      const { acceptLosses, dryRun } = given as z.output<z.ZodObject<typeof editFields>>;
      const done = await run(given as z.output<z.ZodObject<Shape>>, tx);
      const measured = await measureEffects(tx, done);
      if (acceptLosses && !dryRun && exceeds(measured.losses, acceptLosses))
        throw new ConflictError(
          `Nothing was changed, since this loses more than was accepted. ${measured.effects.join(" ")}`,
          measured,
        );
      return { ...done, ...measured } as z.input<Result>;
    },
  });
}

/** Refuses a save from an older copy. One that names no version is taken as it is. */
export function requireVersion(subject: string, currentVersion: number, given: number | undefined): void {
  if (given !== undefined && given !== currentVersion)
    throw new ConflictError(
      `${subject} has been changed since you read it, so nothing was saved. Read it again: its version is now ${currentVersion}.`,
      { currentVersion },
    );
}
