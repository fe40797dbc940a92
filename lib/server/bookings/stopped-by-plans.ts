import { bucketsOnSale } from "@/lib/demand/bookings/bucket-sales";
import type { BookingEntry } from "@/lib/demand/bookings/tally-bookings";
import { tripCurves } from "@/lib/demand/bookings/trip-curves";
import { afterRelease, isReleasedBy } from "@/lib/rail/controls/controls";
import { stoppedTickets } from "@/lib/rail/controls/sell";
import { totalsByPair } from "@/lib/rail/network/buckets";
import { sellAlike, type Stop } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { daysBetween } from "@/lib/service-date";
import type { Snapshot } from "../db/database";
import { offersOn } from "../stored-plans/offers";

/** For one class: which pairs the controls on sale on a date stop in any bucket, at some sales. Their demand is then greater than their sales show. */
export async function stoppedByPlans(
  store: Snapshot,
  classId: number,
  stops: readonly Stop[],
  dates: readonly string[],
): Promise<(date: string, sales: Float64Array, entries: readonly BookingEntry[]) => boolean[] | undefined> {
  const offers = await offersOn(store, classId, dates, { withDemand: false });
  const pairs = ticketsOf(stops);
  return (date, sales, entries) => {
    const plan = offers.get(date);
    if (plan?.event !== "published" || !sellAlike(plan.inputs.stops, stops)) return undefined;
    const { tickets } = plan.inputs;
    const daysBefore = daysBetween(store.clock.today, date);
    const controls = isReleasedBy(plan.controls, daysBefore) ? afterRelease(plan.controls) : plan.controls;
    if (!tickets) return stoppedTickets(pairs, controls, sales);
    // Curves only place the bookings that name no bucket, and the assumed ones do for that.
    const { sold } = bucketsOnSale(tickets, tripCurves(stops, pairs, []), daysBefore, [...sales], entries);
    return totalsByPair(tickets, stoppedTickets(tickets, controls, sold).map(Number)).map(Boolean);
  };
}
