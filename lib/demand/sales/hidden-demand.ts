import { indexesWhere, sumOver, zeros } from "@/lib/collections";
import type { Planning } from "@/lib/rail/allocate/planning";
import { afterRelease, type Controls } from "@/lib/rail/controls/controls";
import { freeSeats, roomUnderCaps } from "@/lib/rail/controls/sell";
import { demandDistribution } from "@/lib/statistics/demand-distribution";
import type { TripCurves } from "../bookings/trip-curves";
import type { SalesDay } from "../history/sales-day";
import { arrivalsAsBooked } from "./as-booked";
import { sellDays } from "./seller";

/** A departure that has left under controls. All of it is by station pair. */
export interface ControlledSale {
  /** With the demand that its first plan expected, and the planner's limits. */
  forecast: Planning;
  /** The last that were in force. */
  controls: Controls;
  day: Pick<SalesDay, "passengers" | "waitlisted" | "soldOut">;
  curves: TripCurves;
}

/** A party may have been refused where fewer seats than this were left. */
const PARTY_SEATS = 3;
/** As shares: how far a whole day's demand strays from its forecast, and how far its open station pairs stray from that. */
const DAY_SPREAD = 0.15;
const PART_SPREAD = 0.08;

/** What ended a station pair's sale: nothing, its own ceiling, or seats that it shares with others. */
type Stop = "open" | "ceiling" | "shared";

function stopsOf({ forecast: { tickets }, controls, day }: ControlledSale, sales: readonly number[]): Stop[] {
  const free = freeSeats(tickets, controls.releaseDays === null ? controls : afterRelease(controls), sales);
  const room = roomUnderCaps(controls, sales);
  const capped = new Set(
    controls.caps.flatMap((cap, place) => (room[place]! < PARTY_SEATS ? cap.tickets : [])),
  );
  // Before a release, quotas refuse people whom the final sales no longer show.
  const keptSeats =
    controls.releaseDays !== null && controls.quotas.some((quota, pair) => quota > controls.sold[pair]!);
  const hasWaitingList = day.waitlisted?.some(Boolean);
  return tickets.map(({ from, to }, pair) => {
    const [left, isFlagged] = [controls.ceilings[pair]! - sales[pair]!, day.soldOut?.[pair] === 1];
    if (hasWaitingList && (day.waitlisted![pair]! > 0 || !isFlagged)) return "open";
    if (left === 0) return "ceiling";
    const isFull = free.slice(from, to).some((seats) => Math.abs(seats) < PARTY_SEATS);
    if (isFull || keptSeats || capped.has(pair) || (left > 0 && left < PARTY_SEATS)) return "shared";
    return isFlagged ? "ceiling" : "open";
  });
}

/**
 * Draws the whole demand behind a departure's sales. A pair that met its ceiling is drawn from its forecast, given that it was at least
 * what it sold. One that ran out of shared seats gets the refusals of a day that is drawn from the forecast and sold under the same
 * controls. The pairs that stayed open show how busy the day was. Undefined if nobody can have been refused.
 *
 * The function that it gives takes a further factor on the forecast.
 */
export function demandDrawer(
  sale: ControlledSale,
  sales: readonly number[],
): ((factor: number, curves: TripCurves, random: () => number) => number[]) | undefined {
  const { forecast, controls, day } = sale;
  const { tickets } = forecast;
  const stops = stopsOf(sale, sales);
  const known = sales.map((count, pair) => count + Math.round(day.waitlisted?.[pair] ?? 0));
  if (stops.every((stop, pair) => stop === "open" && known[pair] === sales[pair])) return undefined;

  const booked = forecast.sold ?? zeros(tickets.length);
  const means = forecast.demand.map((mean, pair) => Math.max(0, mean - booked[pair]!));
  const variances = means.map((mean, pair) => Math.max(mean, forecast.variance?.[pair] ?? 0));
  // A pair that was likely to meet its ceiling is open only on its quiet days, so it says too little.
  const telling = indexesWhere(
    stops,
    (stop, pair) =>
      stop === "open" &&
      controls.ceilings[pair]! > booked[pair]! + means[pair]! + 2 * Math.sqrt(variances[pair]!),
  );
  const expected = sumOver(telling, means);
  const noise = expected > 0 ? PART_SPREAD ** 2 + sumOver(telling, variances) / expected ** 2 : Infinity;
  const trust = DAY_SPREAD ** 2 / (DAY_SPREAD ** 2 + noise);
  const seen = Math.max(0, sumOver(telling, known) - sumOver(telling, booked));
  const level = trust > 0 ? 1 + trust * (seen / expected - 1) : 1;
  const doubt = DAY_SPREAD * Math.sqrt(1 - trust);

  return (factor, curves, random) => {
    const scale = factor * level * (1 + doubt * Math.sqrt(3) * (2 * random() - 1));
    const rest = means.map((mean, pair) =>
      demandDistribution(mean * scale, Math.max(mean * scale, variances[pair]! * scale ** 2)),
    );
    const refused = zeros(tickets.length);
    if (stops.includes("shared")) {
      const asked = rest.map(({ quantile }, pair) =>
        stops[pair] === "open" ? known[pair]! : booked[pair]! + quantile(random()),
      );
      const arrivals = arrivalsAsBooked(tickets, asked, curves, undefined, random);
      const sold = sellDays(tickets, controls, arrivals, new Int32Array(tickets.length));
      asked.forEach((count, pair) => (refused[pair] = count - sold[pair]!));
    }
    return known.map((count, pair) => {
      if (stops[pair] !== "ceiling") return count + (stops[pair] === "shared" ? refused[pair]! : 0);
      const { atLeast, quantile } = rest[pair]!;
      return Math.max(count, booked[pair]! + quantile(1 - random() * atLeast(count - booked[pair]!)));
    });
  };
}
