import { entryOf, sum } from "@/lib/collections";
import {
  ASSUMED_CURVES_NOTE,
  bookingsIn,
  fitSaleModel,
  type SaleModel,
} from "@/lib/demand/forecasting/on-sale";
import { totalOf } from "@/lib/demand/forecasting/past-days";
import type { Trial } from "@/lib/demand/forecasting/rolling-origin";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { addDays, daysBetween, localDate, today } from "@/lib/service-date";
import { counted } from "@/lib/text";
import { loadBookings } from "../bookings/load-bookings";
import type { Store } from "../db/database";
import { loadBookedDays } from "../demand/history";
import type { StoredTrain } from "../network/trains";
import { loadEditedCurve } from "../policies/booking-curves";
import type { ChosenDemand } from "./demand-source";

const NO_TRIALS: readonly Trial[] = [];
const MINUTES_A_DAY = 1440;

/** Turns a coming date's expected demand into its bookings and the demand still to come. A date with no bookings is left as it is. */
export async function bookingsLoader(
  store: Store,
  { stops }: StoredTrain,
  classId: number,
): Promise<(date: string, expected: ChosenDemand) => ChosenDemand> {
  const now = today();
  const bookings = await loadBookings(store, classId, stops, { from: now });
  if (bookings.size === 0) return (_, expected) => expected;
  const [history, edited] = [
    await loadBookedDays(store, classId, stops, addDays(now, -1)),
    await loadEditedCurve(store, classId),
  ];
  const models = new Map<readonly Trial[], SaleModel>();

  return (date, expected) => {
    const booked = bookings.get(date);
    if (!booked) return expected;
    const { figures, provenance, notes, trials = NO_TRIALS } = expected;
    const { tally, at, heardOn, strays } = booked;
    const model = entryOf(models, trials, () =>
      fitSaleModel(stops, ticketsOf(stops), history, trials, edited),
    );
    const daysBefore = daysBetween(now, date);
    // What is still to come is counted from the last word, and not from the clock, so that a plan moves only when its bookings do.
    const partOfDay = localDate(at) === heardOn ? (60 * at.getHours() + at.getMinutes()) / MINUTES_A_DAY : 0;
    const forecast = { demand: figures.demand, variance: figures.variance ?? figures.demand };
    const daysLeft = daysBetween(heardOn, date) - partOfDay;
    const known = model.demandOf(forecast, bookingsIn(tally), daysLeft);

    return {
      figures: { ...known, daysBefore },
      onSale: { bookings: booked, expected: forecast, curves: model.curves, daysLeft },
      provenance: {
        ...provenance,
        bookings: {
          sold: sum(known.sold),
          waitlisted: totalOf(tally.waitlisted),
          daysBefore,
          heardOn,
          curves: model.curves.source,
        },
      },
      notes: [
        ...notes,
        ...(model.curves.source === "assumed" ? [ASSUMED_CURVES_NOTE] : []),
        ...(daysBetween(heardOn, now) > 1
          ? [`Its bookings were last heard of on ${heardOn}. What has been sold since is not known.`]
          : []),
        ...(strays > 0
          ? [
              `${counted(strays, "ticket was", "tickets were")} sold to or from a stop that the train no longer has, and cannot be counted.`,
            ]
          : []),
      ],
    };
  };
}
