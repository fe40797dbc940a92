import { dateIn } from "@/lib/clock";
import { select, store, transaction, type Transaction } from "../db/database";
import { TIME_ZONE_KEY } from "../db/load-clock";

/** Data that has no time zone yet takes this machine's, by which earlier releases went. */
export async function adoptMachineZone(name: string): Promise<void> {
  if (await store().db.setting.findUnique({ where: { key: TIME_ZONE_KEY } })) return;

  await transaction(async (tx) => {
    const added = await tx.sql.query(`INSERT INTO "Setting" VALUES ($1, $2) ON CONFLICT DO NOTHING`, [
      TIME_ZONE_KEY,
      { name },
    ]);
    if (added.rowCount === 0) return;
    await redate(tx, name, "Publication", "at", "toldOn");
    await redate(tx, name, "Import", "createdAt", "madeOn");
  });
}

/** The migration could only date old rows in UTC. Postgres may not know the zone, so the dates are worked out here, by quarter hours. */
async function redate(
  tx: Transaction,
  zone: string,
  table: string,
  moment: string,
  day: string,
): Promise<void> {
  const quarter = `date_bin('15 minutes', "${moment}", '2000-01-01Z')`;
  const starts = await select<{ start: Date }>(tx, `SELECT DISTINCT ${quarter} AS start FROM "${table}"`);
  await tx.sql.query(
    `UPDATE "${table}" SET "${day}" = local.day FROM unnest($1::timestamptz[], $2::date[]) local (start, day)
     WHERE ${quarter} = local.start AND "${day}" = "${moment}"::date AND "${day}" <> local.day`,
    [starts.map(({ start }) => start), starts.map(({ start }) => dateIn(zone, start))],
  );
}
