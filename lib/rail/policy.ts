import { RULES, type RuleId } from "@/lib/claims/rules/registry";
import { counted } from "@/lib/text";
import type { PlanSettings } from "./settings";

/** A way of selling a train's seats. `planDeparture` gives its quotas and its pool. */
export interface Policy {
  rule: RuleId;
  settings: PlanSettings;
}

/** With no quotas, any rule will do. */
export const FIRST_COME: Policy = { rule: "cp", settings: { poolOnly: {} } };
export const FIRST_COME_NAME = "First come, first served";

export function isFirstCome({ poolOnly }: PlanSettings): boolean {
  return (
    poolOnly !== undefined &&
    Object.values(poolOnly).every((value) => value === undefined || (Array.isArray(value) && !value.length))
  );
}

export function policyName({ rule, settings }: Policy): string {
  if (isFirstCome(settings)) return FIRST_COME_NAME;
  return (rule === "eating" && settings.ownRule?.name) || RULES[rule].name;
}

export function releaseName(releaseDays: number): string {
  return releaseDays === 0 ? "on the day of departure" : `${counted(releaseDays, "day")} before departure`;
}

/** Without what is true of one departure only: its sales so far, and a trial change in its demand. */
export function lastingSettings({ ticketLimits = [], ...settings }: PlanSettings): PlanSettings {
  const lasting = ticketLimits
    .filter(({ min, max, pin, closed }) => closed || (min ?? max ?? pin) !== undefined)
    .map((limit) => ({ ...limit }));
  for (const limit of lasting) delete limit.sold;
  delete settings.demandScale;
  return { ...settings, ...(lasting.length > 0 && { ticketLimits: lasting }) };
}

/** The settings that make one policy differ from another on the same train and rule. */
export const SALES_KEYS = ["quantile", "poolShare", "poolOnly", "releaseDays", "rigid"] as const;

export function salesSettings(settings: PlanSettings): PlanSettings {
  return Object.fromEntries(
    SALES_KEYS.flatMap((key) => (settings[key] === undefined ? [] : [[key, settings[key]]])),
  );
}

/** The limits and the rules' own settings, which hold whichever policy is chosen. */
export function sharedSettings(given: PlanSettings): PlanSettings {
  const settings = lastingSettings(given);
  for (const key of SALES_KEYS) delete settings[key];
  return settings;
}
