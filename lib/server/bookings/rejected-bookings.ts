import { groupBy, unique } from "@/lib/collections";
import { NotFoundError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { UnsoundRow } from "@/lib/schemas/bookings";
import { listing, pageWindow, removal } from "@/lib/schemas/common";
import { rejectedBookingsResult } from "@/lib/schemas/results/bookings";
import { removalResult } from "@/lib/schemas/results/common";
import { isServiceDate } from "@/lib/service-date";
import { counted, listedFew } from "@/lib/text";
import { select, store, type Transaction } from "../db/database";
import { hashOf } from "../db/hash";
import { loadClock } from "../db/load-clock";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";
import { believedTime } from "./apply-news";
import type { RowFault, SentRow } from "./read-message";

export type RowKind = "event" | "totals";

/** Nobody needs to mend the bookings of a train that left longer ago. */
const KEPT_DAYS = 30;
const NAMES = ["train", "class", "date", "origin", "destination"] as const;
/** A mended event has the id of the bad one, and differs in a name or two. With no id, it could be another ticket of the same booking. */
const MOST_MENDED = 2;

type Fields = Record<string, unknown>;

function fieldsOf({ item }: SentRow<unknown>): Fields {
  const given = item instanceof UnsoundRow ? item.given : item;
  return typeof given === "object" && given !== null ? (given as Fields) : { given };
}

function timeOf({ clock: { now } }: Transaction, { at }: SentRow<unknown>): Date {
  return new Date(believedTime(at, now.getTime()) ?? now);
}

/** Postgres takes no NUL in text. */
const textOf = (value: unknown): string => (typeof value === "string" ? value.replaceAll("\0", "") : "");

/** Later totals of a departure take the place of earlier ones. */
function keyOf(kind: RowKind, fields: Fields): string {
  return hashOf(
    kind === "totals" ? [nameKey(textOf(fields.train)), nameKey(textOf(fields.class)), fields.date] : fields,
  );
}

/** Keeps a message's bad rows until they can be read, and forgets those that it mends. */
export async function noteRejected(
  tx: Transaction,
  kind: RowKind,
  rows: readonly SentRow<unknown>[],
  faults: readonly RowFault[],
): Promise<void> {
  const bad = groupBy(faults, ({ row }) => row);
  if (await tx.db.rejectedBooking.findFirst({ select: { id: true } }))
    await forgetMended(
      tx,
      kind,
      rows.filter((row) => !bad.has(row)),
    );
  if (bad.size === 0) return;
  const stored = [...bad].map(([row, own]) => {
    const fields = fieldsOf(row);
    return {
      kind,
      key: keyOf(kind, fields),
      reference: textOf(fields.reference).slice(0, 200) || null,
      item: JSON.stringify(fields),
      cause: textOf(listedFew(unique(own.map(causeOf)), 3, "other fault")),
      date: isServiceDate(textOf(fields.date)) ? fields.date : tx.clock.today,
      at: timeOf(tx, row),
    };
  });
  await tx.sql.query(
    `INSERT INTO "RejectedBooking" AS old (kind, key, reference, item, cause, date, at)
     SELECT kind, key, reference, item, cause, date, at FROM json_populate_recordset(NULL::"RejectedBooking", $1) ORDER BY key
     ON CONFLICT (key) DO UPDATE SET (item, cause, at) = (excluded.item, excluded.cause, CASE WHEN old.kind = 'event' THEN old.at ELSE excluded.at END)
     WHERE excluded.at >= old.at`,
    [
      JSON.stringify([...new Map(stored.map((row) => [row.key, row])).values()], (_, value: unknown) =>
        typeof value === "string" ? value.toWellFormed() : value,
      ),
    ],
  );
}

/** A fault in the form of a row says nothing without its field. */
function causeOf({ row, path, cause }: RowFault): string {
  return row.item instanceof UnsoundRow && path !== row.path
    ? `${path.slice(row.path.length + 1)}: ${cause}`
    : cause;
}

async function forgetMended(
  tx: Transaction,
  kind: RowKind,
  good: readonly SentRow<unknown>[],
): Promise<void> {
  if (kind === "totals") {
    await tx.sql.query(
      `DELETE FROM "RejectedBooking" r USING unnest($1::text[], $2::timestamptz[]) good (key, at) WHERE r.key = good.key AND r.at <= good.at`,
      [good.map((row) => keyOf(kind, fieldsOf(row))), good.map((row) => timeOf(tx, row))],
    );
    return;
  }
  const byReference = groupBy(good.map(fieldsOf), ({ reference }) => textOf(reference));
  const candidates = await select<{ id: number; reference: string; item: string }>(
    tx,
    `SELECT id, reference, item FROM "RejectedBooking" WHERE reference = ANY($1)`,
    [[...byReference.keys()]],
  );
  const mended = candidates.filter(({ reference, item }) => {
    const bad = JSON.parse(item) as Fields;
    return byReference
      .get(reference)!
      .some(
        (fields) =>
          fields.id === bad.id &&
          Number(fields.passengers) === Number(bad.passengers ?? fields.passengers) &&
          NAMES.filter((name) => fields[name] !== bad[name]).length <=
            (bad.id === undefined ? 0 : MOST_MENDED),
      );
  });
  await tx.sql.query(`DELETE FROM "RejectedBooking" WHERE id = ANY($1)`, [mended.map(({ id }) => id)]);
}

export async function dropOldRejected(): Promise<void> {
  await store().sql.query(
    `DELETE FROM "RejectedBooking" WHERE date < $1::date - $2::int AND at < $1::date - $2::int`,
    [(await loadClock(store())).today, KEPT_DAYS],
  );
}

function summaryOf(item: string): string {
  const fields = JSON.parse(item) as Fields;
  const [train, className, date, origin, destination] = NAMES.map((name) => textOf(fields[name]));
  const what = Array.isArray(fields.tickets)
    ? "totals"
    : [
        origin && `${origin} → ${destination}`,
        textOf(fields.reference) && `reference ${textOf(fields.reference)}`,
        fields.passengers !== undefined && `passengers ${JSON.stringify(fields.passengers)}`,
      ]
        .filter(Boolean)
        .join(", ");
  return ([train, className, date, what].filter(Boolean).join(", ") || item).slice(0, 300);
}

export const listRejectedBookings = query({
  summary: "List the bookings that were sent with `keepGood` and could not be read, newest first",
  input: listing,
  result: rejectedBookingsResult,
  async run(input, { db }) {
    const contains = { contains: input.search, mode: "insensitive" } as const;
    const where = { OR: [{ item: contains }, { cause: contains }] };
    const rows = await db.rejectedBooking.findMany({ where, orderBy: { id: "desc" }, ...pageWindow(input) });
    return {
      items: rows.map((row) => ({
        ...row,
        kind: row.kind as RowKind,
        summary: summaryOf(row.item),
        at: row.at.toISOString(),
      })),
      total: await db.rejectedBooking.count({ where }),
      page: input.page,
      pageSize: input.pageSize,
    };
  },
});

export const discardRejectedBookings = command({
  summary: "Give up a booking that could not be read, and all others with the same fault",
  input: removal,
  result: removalResult,
  async run({ id, dryRun }, tx) {
    const found = await tx.db.rejectedBooking.findUnique({ where: { id } });
    if (!found) throw new NotFoundError("booking");
    const where = { cause: found.cause };
    const count = await tx.db.rejectedBooking.count({ where });
    if (!dryRun) {
      await tx.db.rejectedBooking.deleteMany({ where });
      await audit(tx, "discarded", `${counted(count, "booking")} that could not be read: ${found.cause}`);
    }
    return {
      effects: [`${counted(count, "row")} with this fault will be deleted, and never counted as sold.`],
    };
  },
});
