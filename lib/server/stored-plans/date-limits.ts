import { hasLimits, layLimits, NO_DATE_LIMITS, type DateLimits } from "@/lib/rail/policy/date-limits";
import { NO_TERMS } from "@/lib/rail/policy/policy";
import { settingsOf, termsOf, type PlanSettings } from "@/lib/schemas/plan-settings";
import { settingsSchema } from "@/lib/schemas/settings";
import { toUtcDate } from "@/lib/service-date";
import { select, toJson, type Store } from "../db/database";
import { remembered } from "../db/remember";

export function dateLimitsIn(stored: unknown): DateLimits {
  if (stored === null) return NO_DATE_LIMITS;
  const { limits, sold } = termsOf(settingsSchema.parse(stored));
  return { limits, sold };
}

export function dateLimitSettings(given: DateLimits): PlanSettings {
  return settingsOf({ ...NO_TERMS, limits: given.limits, sold: given.sold });
}

/** By date, for the departures of a class that have any. */
export function loadDateLimits(store: Store, classId: number): Promise<Map<string, DateLimits>> {
  return remembered(store, "date limits", classId, () => selectDateLimits(store, classId));
}

async function selectDateLimits(store: Store, classId: number): Promise<Map<string, DateLimits>> {
  const rows = await select<{ date: string; settings: unknown }>(
    store,
    `SELECT date::text, settings FROM "DateLimits" WHERE "classId" = $1 ORDER BY 1`,
    [classId],
  );
  return new Map(rows.map(({ date, settings }) => [date, dateLimitsIn(settings)]));
}

export async function loadLimitsOn({ db }: Store, classId: number, date: string): Promise<DateLimits> {
  const row = await db.dateLimits.findUnique({ where: { classId_date: { classId, date: toUtcDate(date) } } });
  return dateLimitsIn(row?.settings ?? null);
}

export async function storeDateLimits(
  { db }: Store,
  classId: number,
  day: string,
  limits: DateLimits,
): Promise<void> {
  const where = { classId, date: toUtcDate(day) };
  const data = { ...where, settings: toJson(dateLimitSettings(limits)) };
  if (hasLimits(limits))
    await db.dateLimits.upsert({ where: { classId_date: where }, create: data, update: data });
  else await db.dateLimits.deleteMany({ where });
}

/** The limits that were given for a plan's date become its departure's. */
export async function adoptDateLimits(
  store: Store,
  classId: number,
  date: string,
  given: DateLimits,
): Promise<void> {
  const kept = await loadLimitsOn(store, classId, date);
  await storeDateLimits(store, classId, date, layLimits(kept, given));
}
