import { InputError, placed } from "@/lib/errors";
import { LIMITS } from "@/lib/files/limits";
import { parseJson } from "@/lib/files/parse-json";
import { readText } from "@/lib/files/table/read-text";
import type { PlanSettings } from "@/lib/schemas/plan-settings";
import type { SettingsFlags } from "../flags/settings-flags";
import { sourceAt } from "./source-at";

const MONEY_SETTINGS = ["farePerKm"];

export function flaggedLimits({
  pin = [],
  min = [],
  max = [],
  close = [],
}: SettingsFlags): NonNullable<PlanSettings["ticketLimits"]> {
  return [...pin, ...min, ...max, ...close];
}

/** The settings file, with the flags laid over it. */
export async function loadSettings(flags: SettingsFlags): Promise<PlanSettings> {
  const file = flags.settings === undefined ? {} : await readSettings(flags.settings);
  return {
    ...file,
    weightBy: flags.weightBy ?? file.weightBy,
    tierBy: flags.tierBy ?? file.tierBy,
    balancedShare: flags.balancedShare ?? file.balancedShare,
    balancedRule: flags.balancedRule ?? file.balancedRule,
    farePerKm: flags.farePerKm ?? file.farePerKm,
    demandScale: flags.demandScale ?? file.demandScale,
    overbooking: flags.overbooking ?? file.overbooking,
    poolShare: flags.poolShare ?? file.poolShare,
    quantile: flags.quantile ?? file.quantile,
    poolOnly: flags.poolOnly ?? file.poolOnly,
    releaseDays: flags.releaseDays ?? file.releaseDays,
    rigid: flags.rigid ?? file.rigid,
    ceilings: flags.ceilings ?? file.ceilings,
    stationFloor: flags.stationFloor ?? file.stationFloor,
    passengerWorth: flags.passengerWorth ?? file.passengerWorth,
    ticketLimits: [...(file.ticketLimits ?? []), ...flaggedLimits(flags)],
    blocked: [...(file.blocked ?? []), ...(flags.block ?? [])],
  };
}

/** Money is kept as text, but a person writes 0.25. */
function withMoneyAsText(settings: unknown): unknown {
  if (typeof settings !== "object" || settings === null || Array.isArray(settings)) return settings;
  return Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [
      key,
      MONEY_SETTINGS.includes(key) && typeof value === "number" ? String(value) : value,
    ]),
  );
}

async function readSettings(path: string): Promise<PlanSettings> {
  const [{ z }, { settingsSchema }] = await Promise.all([import("zod"), import("@/lib/schemas/settings")]);
  const source = await sourceAt(path);
  try {
    const parsed = settingsSchema.safeParse(
      withMoneyAsText(parseJson(await readText(source, LIMITS.problemFileBytes), "the file")),
    );
    if (parsed.success) return parsed.data;
    const faults = parsed.error.issues
      .slice(0, 10)
      .map(({ path: field, message }) =>
        field.length > 0 ? `${z.core.toDotPath(field)}: ${message}` : message,
      );
    throw new InputError(faults.join("; "));
  } catch (error) {
    throw placed(source.name, error);
  }
}
