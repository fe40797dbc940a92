import type { RuleId } from "@/lib/claims/rules/registry";
import { divide } from "@/lib/rail/allocate/allocate";
import type { Planning } from "@/lib/rail/allocate/planning";
import { mostQuota } from "@/lib/rail/limits/applied-limits";
import { hasFares } from "@/lib/rail/network/departure-inputs";
import { takingsCounter, type Takings } from "../sales/takings";

/** The most of each measure, taken alone, that any way of selling could reach on a day whose demand is known. */
export async function hindsightOf(day: Planning): Promise<Takings> {
  // A release can undo a minimum, so only the upper limits bind every policy.
  const tickets = day.limits.tickets.map((limit) => ({ ticket: limit.ticket, max: mostQuota(limit) }));
  const planning = { ...day, limits: { ...day.limits, tickets } };
  const count = takingsCounter(planning);
  const best = async (rule: RuleId): Promise<Takings> => count((await divide(planning, rule)).quotas);
  return {
    passengers: (await best("max-passengers")).passengers,
    seatSegments: (await best("max-load")).seatSegments,
    revenue: hasFares(planning) ? (await best("revenue")).revenue : 0,
  };
}
