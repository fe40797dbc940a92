import type { Stop } from "@/lib/rail/network/line";
import { isFirstCome, releaseName } from "@/lib/rail/policy/selling";
import type { PlanSettings } from "@/lib/schemas/plan-settings";
import { addDays } from "@/lib/service-date";
import { capitalised } from "@/lib/text";
import { describeGroup } from "../compare/panels/describe-settings";
import { day, figure } from "../format";

/** How a plan's seats are sold, in sentences. With the date of departure, the release has its date too. */
export function describePolicy(stops: readonly Stop[], settings: PlanSettings, date?: string | null): string {
  const { quantile, poolShare, poolOnly, releaseDays, rigid, ceilings, stationFloor } = settings;
  if (isFirstCome(settings)) return "No seats are kept: they sell first come.";
  const releaseDate = date && releaseDays !== undefined ? `, on ${day(addDays(date, -releaseDays))}` : "";
  return [
    quantile !== undefined &&
      `Each station pair asks for enough seats for ${figure(100 * quantile, 1)}% of days.`,
    poolOnly && `${capitalised(describeGroup(stops, poolOnly))} have no quota, and sell first come.`,
    !!poolShare && `${figure(100 * poolShare, 2)}% of the seats are held back for the pool.`,
    stationFloor !== undefined &&
      `Each boarding station is planned ${stationFloor === "auto" ? "a share of its demand that suits how crowded the train is" : `at least ${figure(100 * stationFloor, 1)}% of its demand, as far as the seats allow`}.`,
    ceilings
      ? "No seats are kept. Station pairs that the rule cuts have a ceiling, and the others sell freely."
      : rigid
        ? "Each station pair sells its quota and no more."
        : releaseDays === undefined
          ? "Unsold quota is never released."
          : `Unsold quota opens to all ${releaseName(releaseDays)}${releaseDate}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export const WAY_NAMES = {
  quotas: "Quotas and a shared pool",
  ceilings: "Ceilings, with no seats kept",
  rigid: "Rigid quotas, with no pool",
};
