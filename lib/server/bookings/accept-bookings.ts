import type { z } from "zod";
import { InputError } from "@/lib/errors";
import { bookingEventSchema, departureTotalsSchema, UnsoundRow } from "@/lib/schemas/bookings";
import type { storedBookingsResult } from "@/lib/schemas/results/bookings";
import { counted, firstFew } from "@/lib/text";
import { select, store, transaction, type Transaction } from "../db/database";
import {
  GIVEN_TWICE,
  readEvents,
  readTotals,
  type DepartureTotals,
  type ReadMessage,
  type SentEvent,
  type SentRow,
} from "./read-message";
import { noteRejected, type RowKind } from "./rejected-bookings";
import { storeBookings } from "./store-bookings";

type Accepted = z.input<typeof storedBookingsResult>;

const NAMED_FAULTS = 3;

async function accept(
  tx: Transaction,
  kind: RowKind,
  rows: readonly SentRow<unknown>[],
  { news, faults }: ReadMessage,
  keepGood: boolean,
): Promise<Accepted> {
  const rejected = faults.map(({ path, cause }) => ({ path, cause }));
  if (rejected.length > 0 && !keepGood) {
    const told = rejected.map(({ path, cause }) => `${path}: ${cause}`);
    const message = firstFew(
      told,
      NAMED_FAULTS,
      (rest) => `and ${counted(rest, "other fault")}, all listed in \`fields\``,
    ).join("; ");
    throw new InputError(message, {
      fields: Object.fromEntries(rejected.map(({ path }, place) => [path, told[place]!])),
    });
  }
  const { added, changed, same } = await storeBookings(tx, news, null);
  await noteRejected(tx, kind, rows, faults);
  return { changed: added + changed, unchanged: same, ...(keepGood && { rejected }) };
}

export async function acceptTotals(
  tx: Transaction,
  rows: readonly SentRow<DepartureTotals>[],
  keepGood: boolean,
): Promise<Accepted> {
  return accept(tx, "totals", rows, await readTotals(tx, rows), keepGood);
}

export async function acceptEvents(
  tx: Transaction,
  rows: readonly SentRow<SentEvent>[],
  keepGood: boolean,
): Promise<Accepted> {
  return accept(tx, "event", rows, await readEvents(tx, rows), keepGood);
}

const RETRIED_AT_ONCE = 5000;

/** Reads again the rows that were kept aside, each as of the time when it came. Those that now fit are counted, and go. */
export async function retryRejected(): Promise<void> {
  for (let after = 0; ;) {
    const last = await transaction(async (tx) => {
      const stored = await tx.db.rejectedBooking.findMany({
        where: { id: { gt: after }, cause: { not: GIVEN_TWICE } },
        orderBy: { id: "asc" },
        take: RETRIED_AT_ONCE,
      });
      function rowsOf<Item>(kind: RowKind, schema: z.ZodType<Item>): SentRow<Item>[] {
        return stored
          .filter((row) => row.kind === kind)
          .map(({ id, item, at }) => {
            const given: unknown = JSON.parse(item);
            return {
              path: String(id),
              item: schema.safeParse(given).data ?? new UnsoundRow(given),
              at: at.getTime(),
            };
          });
      }
      const [totals, events] = [rowsOf("totals", departureTotalsSchema), rowsOf("event", bookingEventSchema)];
      if (totals.length > 0) await acceptTotals(tx, totals, true);
      if (events.length > 0) await acceptEvents(tx, events, true);
      return stored.length < RETRIED_AT_ONCE ? undefined : stored.at(-1)!.id;
    });
    if (last === undefined) return;
    after = last;
  }
}

/** For a worker: retries whenever something has been edited since it last did, which the audit log tells. */
export function rejectedRetrier(): () => Promise<void> {
  let triedAt: number | undefined;
  return async () => {
    const [state] = await select<{ edits: number }>(
      store(),
      `SELECT (SELECT coalesce(max(id), 0) FROM "AuditEntry") AS edits FROM "RejectedBooking" LIMIT 1`,
    );
    if (!state || state.edits === triedAt) return;
    await retryRejected();
    triedAt = state.edits;
  };
}
