import { ConflictError } from "@/lib/errors";
import { formerNamesBut } from "@/lib/rail/network/former-names";
import { quoted } from "@/lib/text";
import { select, type Transaction } from "../db/database";

/**
 * Deletes those of a train's classes from `before` that are not kept. Their tickets for coming departures go on holding
 * seats, in its largest class. If the train's only class is replaced by another, they simply become that one's.
 */
export async function keepClasses(
  tx: Transaction,
  trainId: number,
  keptIds: readonly number[],
  before: readonly { id: number; name: string }[],
): Promise<void> {
  const { sql, clock } = tx;
  const isReplaced = before.length === 1 && keptIds.length === 1;
  for (const { id, name } of before.filter((old) => !keptIds.includes(old.id))) {
    await sql.query(
      `UPDATE "BookingAccount" SET "formerClass" = coalesce("formerClass", $2), "classId" = (
         SELECT id FROM "TrainClass" WHERE id = ANY($3) ORDER BY (SELECT max(count) FROM unnest(seats) count) DESC NULLS LAST, id LIMIT 1)
       WHERE "classId" = $1 AND date >= $4`,
      [id, isReplaced ? null : name, keptIds, clock.today],
    );
    await sql.query(`DELETE FROM "TrainClass" WHERE id = $1`, [id]);
  }
  await reclaimBookings(tx, trainId);
  await releaseFormerNames(tx, trainId);
}

/** A name that a class has taken no longer means the class that once had it. */
async function releaseFormerNames({ db }: Transaction, trainId: number): Promise<void> {
  const classes = await db.trainClass.findMany({ where: { trainId } });
  for (const { id, formerNames: all } of classes) {
    const formerNames = formerNamesBut(
      all,
      classes.map(({ name }) => name),
    );
    if (formerNames.length < all.length) await db.trainClass.update({ where: { id }, data: { formerNames } });
  }
}

/** A class that comes back under its old name, and has sold nothing of its own for a date, gets its tickets back. */
async function reclaimBookings(tx: Transaction, trainId: number): Promise<void> {
  const { sql, clock } = tx;
  await sql.query(
    `UPDATE "BookingAccount" b SET "classId" = back.id, "formerClass" = NULL, "isSettled" = false
     FROM "TrainClass" keeper JOIN "TrainClass" back USING ("trainId")
     WHERE "trainId" = $1 AND keeper.id = b."classId" AND lower(back.name) = lower(b."formerClass") AND NOT EXISTS (
       SELECT FROM "BookingAccount" own WHERE own."classId" = back.id AND own.date = b.date AND own."formerClass" IS NULL)`,
    [trainId],
  );
  // The name would then mean the living class, and nobody could refund the other's tickets.
  const [clash] = await select<{ name: string; date: string }>(
    tx,
    `SELECT back.name, date::text FROM "BookingAccount" b JOIN "TrainClass" keeper ON keeper.id = b."classId" JOIN "TrainClass" back USING ("trainId")
     WHERE "trainId" = $1 AND lower(back.name) = lower(b."formerClass") AND date >= $2 ORDER BY date DESC LIMIT 1`,
    [trainId, clock.today],
  );
  if (clash)
    throw new ConflictError(
      `A deleted class named ${quoted(clash.name)} has bookings up to ${clash.date}, and so has this one. Choose another name until then.`,
    );
}
