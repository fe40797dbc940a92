import { isDeepStrictEqual } from "node:util";
import type { Station } from "@/lib/files/matching/station-book";
import { nameKey } from "@/lib/rail/network/name-key";
import { withStations } from "@/lib/rail/policy/date-limits";
import type { PlanSettings } from "@/lib/schemas/plan-settings";
import { scheduleSchema } from "@/lib/schemas/runs";
import { ownRuleSchema, settingsSchema } from "@/lib/schemas/settings";
import { toJson, type Store } from "../db/database";

/**
 * Saved settings may name a station by its name or code. Before either changes, they are given its id instead, so that
 * a limit stays with its station.
 */
export async function rebindStation({ db }: Store, station: Station, all: readonly Station[]): Promise<void> {
  const keysOf = ({ name, code, formerNames = [] }: Station): string[] =>
    [name, ...(code ? [code] : []), ...formerNames].map(nameKey);
  const bind =
    (keys: readonly string[]) =>
    (settings: PlanSettings): PlanSettings =>
      withStations(settings, (reference) => (keys.includes(nameKey(reference)) ? station.id : reference));
  // On a train that calls there, the name can mean no other. Elsewhere it may mean a namesake too.
  const others = new Set(all.filter((other) => other !== station).flatMap(keysOf));
  const [onItsTrains, anywhere] = [
    bind(keysOf(station)),
    bind(keysOf(station).filter((key) => !others.has(key))),
  ];

  const calling = {
    class: { train: { route: { revision: { stops: { some: { stationId: station.id } } } } } },
  };
  for (const { classId, settings } of await db.policy.findMany({ where: calling })) {
    const [before, after] = [settings, onItsTrains(settingsSchema.parse(settings))];
    if (!isDeepStrictEqual(before, after))
      await db.policy.update({ where: { classId }, data: { settings: toJson(after) } });
  }
  for (const { id, definition } of await db.schedule.findMany()) {
    const before = scheduleSchema.parse(definition);
    await db.schedule.update({
      where: { id },
      data: { definition: toJson({ ...before, settings: anywhere(before.settings) }) },
    });
  }
  for (const { name, rule } of await db.savedRule.findMany())
    await db.savedRule.update({
      where: { name },
      data: { rule: toJson(anywhere({ ownRule: ownRuleSchema.parse(rule) }).ownRule!) },
    });
}
