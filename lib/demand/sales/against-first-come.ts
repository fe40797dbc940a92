import type { Planning } from "@/lib/rail/allocate/planning";
import type { Controls } from "@/lib/rail/controls/controls";
import type { TripCurves } from "../bookings/trip-curves";
import { likelySales, type Sales } from "./likely-sales";

/** Smaller differences than this share are within the simulation's own noise. */
export const LEAST_DIFFERENCE = 0.005;

type Totals = Pick<Sales, "passengers" | "refused" | "loadFactor" | "revenue">;

/** A warning for a plan that is likely to lose load or passengers to first come, and to gain neither, nor revenue. */
export function worseThanFirstCome(own: Totals, firstCome: Totals): string | undefined {
  const changes = [
    own.passengers / firstCome.passengers - 1,
    (own.loadFactor ?? 0) / (firstCome.loadFactor ?? 0) - 1,
  ];
  if (!(Math.min(...changes) < -LEAST_DIFFERENCE && Math.max(...changes) < LEAST_DIFFERENCE))
    return undefined;
  if ((own.revenue ?? 0) > (1 + LEAST_DIFFERENCE) * (firstCome.revenue ?? 0)) return undefined;
  const told = ({ refused, loadFactor }: Totals): string =>
    `${Math.round(refused).toLocaleString("en-GB")} and fill ${(100 * loadFactor!).toFixed(1)}%`;
  return `It is likely to do worse than first come, first served: it would refuse about ${told(own)} of the seats, where first come would refuse ${told(firstCome)}.`;
}

/** The same for controls that have not been simulated yet. Demand with no spread is taken as certain, and gets none. */
export function warningFor(planning: Planning, controls: Controls, curves: TripCurves): string | undefined {
  const sales = planning.variance && likelySales(planning, [controls], curves);
  return sales ? worseThanFirstCome(sales.plans[0]!, sales.firstCome) : undefined;
}
