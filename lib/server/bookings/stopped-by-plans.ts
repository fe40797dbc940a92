import { unique } from "@/lib/collections";
import { bucketsOnSale } from "@/lib/demand/bookings/bucket-sales";
import type { BookingEntry } from "@/lib/demand/bookings/tally-bookings";
import { tripCurves } from "@/lib/demand/bookings/trip-curves";
import { afterRelease, isReleasedBy } from "@/lib/rail/controls/controls";
import { stoppedTickets } from "@/lib/rail/controls/sell";
import { totalsByPair } from "@/lib/rail/network/buckets";
import { sellAlike, type Stop } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { daysBetween, today } from "@/lib/service-date";
import type { Store } from "../db/database";
import { plansInForce } from "../stored-plans/find-plans";
import { loadPlans } from "../stored-plans/stored-plan";

/** For one class: which pairs the plan in force on a date stops in any bucket, at some sales. Their demand is then greater than their sales show. */
export async function stoppedByPlans(
  store: Store,
  classId: number,
  stops: readonly Stop[],
  dates: readonly string[],
): Promise<(date: string, sales: Float64Array, entries: readonly BookingEntry[]) => boolean[] | undefined> {
  const ids = await plansInForce(
    store,
    dates.map((date) => ({ classId, date })),
  );
  const plans = new Map(
    (await loadPlans(store, unique(ids.filter((id) => id !== null)))).map((plan) => [plan.id, plan]),
  );
  const byDate = new Map(dates.map((date, place) => [date, plans.get(ids[place]!)]));
  const pairs = ticketsOf(stops);
  return (date, sales, entries) => {
    const plan = byDate.get(date);
    if (!plan || !sellAlike(plan.inputs.stops, stops)) return undefined;
    const { tickets } = plan.inputs;
    const daysBefore = daysBetween(today(), date);
    const controls = isReleasedBy(plan.controls, daysBefore) ? afterRelease(plan.controls) : plan.controls;
    if (!tickets) return stoppedTickets(pairs, controls, sales);
    // Curves only place the bookings that name no bucket, and the assumed ones do for that.
    const { sold } = bucketsOnSale(tickets, tripCurves(stops, pairs, []), daysBefore, [...sales], entries);
    return totalsByPair(tickets, stoppedTickets(tickets, controls, sold).map(Number)).map(Boolean);
  };
}
