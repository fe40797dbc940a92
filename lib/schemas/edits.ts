import { z } from "zod";
import { dryRun } from "./common";

const count = (description: string): z.ZodNumber => z.number().min(0).describe(description);

export const lossFields = {
  passengers: count("Of history, whose figures would go"),
  fares: count("A class's station pairs that would have no fare any more"),
  tickets: count("Sold for coming departures, that would go or be left without a seat"),
  plans: count("In force, that would be withdrawn"),
  edits: count("Other things that were entered, such as limits, adjustments and coaches"),
};
export type Losses = Record<keyof typeof lossFields, number>;

export const NO_LOSSES: Losses = { passengers: 0, fares: 0, tickets: 0, plans: 0, edits: 0 };

export function exceeds(losses: Losses, accepted: Partial<Losses>): boolean {
  return (Object.keys(losses) as (keyof Losses)[]).some((kind) => losses[kind] > (accepted[kind] ?? 0));
}

/** What every edit, import and undo takes. */
export const editFields = {
  dryRun,
  acceptLosses: z
    .strictObject(lossFields)
    .partial()
    .optional()
    .describe(
      "Change nothing if more than this would be lost. {} accepts no loss. Left out, any is accepted",
    ),
};

export const version = z
  .int()
  .optional()
  .describe("As it was read. If it has been changed since, the request is refused with 409");
