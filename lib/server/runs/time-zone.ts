import { z } from "zod";
import { fieldError } from "@/lib/errors";
import { timeZone } from "@/lib/schemas/common";
import { clockResult } from "@/lib/schemas/results/upkeep";
import { scheduleSchema } from "@/lib/schemas/runs";
import { isDoubtfulZone, zoneNamed } from "@/lib/time-zones";
import { toJson } from "../db/database";
import { loadClock, TIME_ZONE_KEY, type StoredZone } from "../db/load-clock";
import { audit } from "../operation/audit";
import { command, query } from "../operation/operation";
import { nextTime } from "./due-times";

export function requireSureZone(name: string): void {
  if (isDoubtfulZone(name))
    throw fieldError("timeZone", `${name} can mean different zones. Name a place, such as Europe/Paris`);
}

export const setTimeZone = command({
  summary:
    "Set the operator's time zone, which decides when a day ends. Schedules in the old zone move with it",
  role: "admin",
  input: z.object({ timeZone }),
  result: clockResult,
  async run({ timeZone: name }, tx) {
    requireSureZone(name);
    const { clock } = tx;
    const hasSold =
      (await tx.db.publication.findFirst()) !== null || (await tx.db.bookingAccount.findFirst()) !== null;
    const value = toJson({ name, ...(hasSold && { notBefore: clock.today }) } satisfies StoredZone);
    await tx.db.setting.upsert({
      where: { key: TIME_ZONE_KEY },
      create: { key: TIME_ZONE_KEY, value },
      update: { value },
    });
    for (const { id, definition: stored } of await tx.db.schedule.findMany()) {
      const before = scheduleSchema.parse(stored);
      if (zoneNamed(before.timeZone) !== zoneNamed(clock.timeZone)) continue;
      const definition = { ...before, timeZone: name };
      await tx.db.schedule.update({
        where: { id },
        data: { definition: toJson(definition), nextAt: nextTime(definition) },
      });
    }
    const moved = await loadClock(tx);
    // The hour of each last word moves with the zone, and the date may too.
    await tx.db.train.updateMany({ data: { settledOn: null } });
    await audit(tx, "set", `the time zone to ${name}`);
    return moved;
  },
});

export const getClock = query({
  summary: "Get the operator's time zone, and the date there now",
  input: z.object({}),
  result: clockResult,
  run: (_, { clock }) => clock,
});
