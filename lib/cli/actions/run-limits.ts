import { InputError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { store } from "@/lib/server/db/database";
import { listDateLimits, saveDateLimits } from "@/lib/server/departures/date-limit-operations";
import { planLabel } from "@/lib/server/in-force/safety";
import { trainIdsNamed } from "@/lib/server/network/find-trains";
import { withStationNames } from "@/lib/server/network/station-names";
import { withDatabase } from "../input/with-database";
import { print } from "../output/print";

export interface LimitsFlags {
  train?: string;
  class?: string;
  date?: string;
  remove?: boolean;
}

export async function runLimits({ train, class: className, date, remove }: LimitsFlags): Promise<void> {
  if (remove && (train === undefined || date === undefined))
    throw new InputError("--remove needs --train and --date");
  await withDatabase(async () => {
    const [trainId] = train === undefined ? [] : await trainIdsNamed(store(), [train]);
    const items = (await listDateLimits({ trainId, from: date, to: date })).items.filter(
      (item) => nameKey(item.className) === nameKey(className ?? item.className),
    );
    if (remove && items.length === 0) throw new InputError(`train ${train} keeps no limits for ${date}`);
    if (items.length === 0) await print("No departure keeps any limits.\n");
    for (const item of items) {
      if (remove)
        await saveDateLimits({ trainId: item.trainId, class: item.className, date: item.date, settings: {} });
      const settings = await withStationNames(store(), JSON.stringify(item.settings));
      await print(`${remove ? "Removed from " : ""}${planLabel(item)}: ${settings}\n`);
    }
  });
}
