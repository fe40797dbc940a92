import { dateIn, partOfDayIn } from "@/lib/clock";
import { zeros } from "@/lib/collections";
import type { ClassRecord } from "@/lib/demand/departure/class-record";
import { bookingsIn, fitSaleModel, type SaleModel } from "@/lib/demand/forecasting/on-sale";
import { sameSeats } from "@/lib/rail/network/train";
import type { DateLimits } from "@/lib/rail/policy/date-limits";
import { daysBetween } from "@/lib/service-date";
import type { BookedDates } from "../bookings/booking-rows";
import { loadBookings, type StoredBookings } from "../bookings/load-bookings";
import { Rides } from "../bookings/rides";
import { loadBucketed } from "../buckets/buckets";
import type { Snapshot } from "../db/database";
import { loadDatedSeats, seatsOn } from "../demand/dated-seats";
import type { StoredClass, StoredTrain } from "../network/trains";
import { loadDateLimits } from "../stored-plans/date-limits";

/** A class's record in Postgres, for some dates. */
export interface StoredRecord extends ClassRecord {
  train: StoredTrain;
  trainClass: StoredClass;
  /** Each is by date. Only departures that have not left have bookings here. */
  datedSeats: Map<string, number>;
  dateLimits: Map<string, DateLimits>;
  bookings: Map<string, StoredBookings>;
}

/**
 * All of a record but its demand and fares, which `loadStoredDepartures` adds. That is enough to tell what may be sold, and needs no
 * forecast. Seats that are not known count as none.
 */
export async function loadRecord(
  store: Snapshot,
  train: StoredTrain,
  trainClass: StoredClass,
  dates: BookedDates,
): Promise<StoredRecord> {
  const { stops } = train;
  const { today, timeZone } = store.clock;
  const rides = new Rides(stops);
  const isDated = "from" in dates || dates.length > 0;
  const coming =
    "from" in dates
      ? { ...dates, from: dates.from > today ? dates.from : today }
      : dates.filter((date) => date >= today);
  const datedSeats = isDated ? await loadDatedSeats(store, trainClass.id) : new Map<string, number>();
  const dateLimits = isDated ? await loadDateLimits(store, trainClass.id) : new Map<string, DateLimits>();
  const bookings = isDated
    ? await loadBookings(store, trainClass.id, rides, coming)
    : new Map<string, StoredBookings>();
  let assumed: SaleModel | undefined;
  const nobody = {
    demand: zeros(rides.pairs.length),
    saleModel: () => (assumed ??= fitSaleModel(stops, rides.pairs, [], [])),
  };
  return {
    train,
    trainClass,
    datedSeats,
    dateLimits,
    bookings,
    stops,
    fares: rides.pairs.map(() => null),
    bucketed: await loadBucketed(store, trainClass.id, stops),
    seatsOn(date) {
      const seats = seatsOn(train, trainClass, datedSeats, date ?? null);
      return seats.length > 0 ? seats : sameSeats(stops, 0);
    },
    expectedOn: () => nobody,
    limitsOn: (date) => dateLimits.get(date),
    saleOn(date) {
      const booked = bookings.get(date);
      if (!booked) return undefined;
      const { tally, entries, at, heardOn, strays } = booked;
      const partOfDay = dateIn(timeZone, at) === heardOn ? partOfDayIn(timeZone, at) : 0;
      return {
        ...bookingsIn(tally),
        daysLeft: daysBetween(heardOn, date) - partOfDay,
        inBuckets: { entries },
        strays: strays?.loads,
      };
    },
  };
}
