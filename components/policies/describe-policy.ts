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
  if (isFirstCome(settings)) return "There are no quotas: every ticket sells from the shared pool.";
  const releaseDate = date && releaseDays !== undefined ? `, on ${day(addDays(date, -releaseDays))}` : "";
  return [
    quantile !== undefined && `Each ticket claims the ${figure(100 * quantile, 1)}% quantile of its demand.`,
    poolOnly && `${capitalised(describeGroup(stops, poolOnly))} have no quota, and sell from the pool.`,
    !!poolShare && `${figure(100 * poolShare, 2)}% of the seats are held back for the pool.`,
    stationFloor !== undefined &&
      `Each boarding station is planned ${stationFloor === "auto" ? "a floor that suits how crowded the train is" : `at least ${figure(100 * stationFloor, 1)}% of its demand, as far as the seats allow`}.`,
    ceilings
      ? "No seats are kept: a ticket that the rule cuts has a ceiling, and any other sells freely."
      : rigid
        ? "The quotas are rigid: there is no pool and no release."
        : releaseDays === undefined
          ? "Unsold quota is never released."
          : `Unsold quota joins the pool ${releaseName(releaseDays)}${releaseDate}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
