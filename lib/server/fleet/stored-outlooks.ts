import { entryOf } from "@/lib/collections";
import type { Store } from "../db/database";
import { floats, integers, selectArrays, words } from "../db/select-arrays";

/** A train's month as the fleet screen needs it. Forecasts take too long to make for 2,000 trains at each look. */
export interface Outlook {
  /** By day: expected demand over seats on the busiest segment of the fullest class; NaN if it cannot be told. */
  loads: number[];
  /** By day: which class that is. */
  classes: number[];
  /** The ids of the published plans that are older than the train's inputs, by whether that has made them stale. */
  stalePlans: number[];
  soundPlans: number[];
  /** Why some load cannot be told. */
  lack: string | null;
}

export interface StoredOutlook extends Outlook {
  inputsVersion: number;
}

/** By train, an entry for each of the months that it has one for. */
export async function loadOutlooks(
  store: Store,
  months: readonly string[],
): Promise<Map<number, (StoredOutlook | undefined)[]>> {
  const rows = await selectArrays(
    store,
    {
      key: integers(`ARRAY["trainId", array_position($1::text[], month) - 1, "inputsVersion"]`),
      loads: floats("loads"),
      classes: integers("classes"),
      stalePlans: integers(`"stalePlans"`),
      soundPlans: integers(`"soundPlans"`),
      lack: words("lack"),
    },
    `FROM "Outlook" WHERE month = ANY($1)`,
    [months],
  );
  const byTrain = new Map<number, (StoredOutlook | undefined)[]>();
  for (const { key, loads, classes, stalePlans, soundPlans, lack } of rows) {
    const own = entryOf(byTrain, key[0]!, () => []);
    own[key[1]!] = { inputsVersion: key[2]!, loads, classes, stalePlans, soundPlans, lack };
  }
  return byTrain;
}

/** Does nothing if the train has been deleted meanwhile. */
export async function storeOutlook(
  { sql }: Store,
  trainId: number,
  month: string,
  { inputsVersion, loads, classes, stalePlans, soundPlans, lack }: StoredOutlook,
): Promise<void> {
  await sql.query(
    `INSERT INTO "Outlook" ("trainId", month, "inputsVersion", loads, classes, "stalePlans", "soundPlans", lack)
     SELECT id, $2, $3, $4, $5, $6, $7, $8 FROM "Train" WHERE id = $1 FOR KEY SHARE
     ON CONFLICT ("trainId", month) DO UPDATE SET
       "inputsVersion" = $3, loads = $4, classes = $5, "stalePlans" = $6, "soundPlans" = $7, lack = $8`,
    [trainId, month, inputsVersion, loads, classes, stalePlans, soundPlans, lack],
  );
}
