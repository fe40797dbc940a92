import type pg from "pg";
import { clockAt, type Clock } from "@/lib/clock";
import { machineZone } from "@/lib/time-zones";

export const TIME_ZONE_KEY = "timeZone";

/** `notBefore` keeps a day that has ended from coming back when the zone is moved west. */
export interface StoredZone {
  name: string;
  notBefore?: string;
}

/** The time now, in the operator's zone. Opening a database stores this machine's zone if it has none. */
export async function loadClock({ sql }: { sql: Pick<pg.ClientBase, "query"> }): Promise<Clock> {
  const { rows } = await sql.query<{ value: StoredZone }>(
    `SELECT value FROM "Setting" WHERE key = '${TIME_ZONE_KEY}'`,
  );
  const { name, notBefore = "" } = rows[0]?.value ?? { name: machineZone() };
  const clock = clockAt(new Date(), name);
  return clock.today < notBefore ? { ...clock, today: notBefore } : clock;
}
