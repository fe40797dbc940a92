import { NO_LOSSES } from "@/lib/schemas/edits";
import type { Effects } from "@/lib/schemas/results/edits";
import type { Transaction } from "../db/database";
import { settle } from "../in-force/settle";
import { compareWithCommitted, type Found } from "./comparison";
import { entryEffects } from "./entry-effects";
import { fareEffects } from "./fare-effects";
import { historyEffects } from "./history-effects";
import { planEffects } from "./plan-effects";
import { ticketEffects } from "./ticket-effects";

/** What only the edit itself can tell, in sentences. Each of `lostEdits` counts as a loss. */
export interface Remarks {
  notes?: string[];
  lostEdits?: string[];
}

const MEASURES = [historyEffects, ticketEffects, fareEffects, planEffects, entryEffects];

/**
 * What a transaction would do if it were committed now. It is measured rather than predicted, so no edit has to know its own
 * consequences, and a dry run cannot say anything else than the real one.
 */
export async function measureEffects(
  tx: Transaction,
  { notes = [], lostEdits = [] }: Remarks = {},
): Promise<Effects> {
  await settle(tx);
  const comparison = await compareWithCommitted(tx);
  const found: Found[] = [];
  if (comparison.trains.length > 0) for (const measure of MEASURES) found.push(await measure(comparison));
  const losses = { ...NO_LOSSES, edits: lostEdits.length };
  for (const { kind, lost } of found) losses[kind] += lost;
  return {
    effects: [
      ...found.flatMap((own) => own.losses),
      ...lostEdits,
      ...notes,
      ...found.flatMap(({ changes }) => changes),
    ],
    losses,
  };
}
