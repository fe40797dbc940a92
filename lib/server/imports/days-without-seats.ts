import type { Ledger } from "@/lib/files/records/ledger";
import { counted, listedFew } from "@/lib/text";
import { select, type Store } from "../db/database";

/** Seats of 0 on a day that carried passengers usually stand for a figure that is missing. */
export async function noteDaysWithoutSeats(store: Store, importId: number, ledger: Ledger): Promise<void> {
  const days = await select<{ name: string }>(
    store,
    `SELECT concat_ws(' ', t.name, nullif(c.name, ''), 'on', s.date) AS name FROM current_seats s
     JOIN current_demand d USING ("classId", date) JOIN "TrainClass" c ON c.id = "classId" JOIN "Train" t ON t.id = c."trainId"
     WHERE s.seats = 0 AND d.total > 0 AND $1 IN (s."importId", d."importId") ORDER BY t.name, s.date`,
    [importId],
  );
  if (days.length > 0)
    ledger.notes.add(
      `The seats are 0 on ${counted(days.length, "day")} with passengers: ${listedFew(
        days.map(({ name }) => name),
        3,
      )}. Check them, since a plan for such a day sells nothing.`,
    );
}
