import { entryOf } from "@/lib/collections";
import { fitSaleModel, type SaleModel } from "@/lib/demand/forecasting/on-sale";
import { InputError, orInputError } from "@/lib/errors";
import { ticketsOf } from "@/lib/rail/network/tickets";
import type { Snapshot } from "../db/database";
import { loadBookedDays } from "../demand/history";
import { loadEditedCurve } from "../policies/booking-curves";
import { demandLoader, type ChosenDemand, type DemandChoice } from "./demand-source";
import { keep, loadKept, type ExpectedDemand } from "./kept-forecasts";
import type { StoredRecord } from "./load-record";

/**
 * A class's expected demand on some dates, where undefined is a usual day. What has been kept is read, and the rest is fitted.
 * The function that it gives throws an InputError for a date that has no demand. With `forPlanningOnly`, as in a run of a whole
 * season, only the departures on sale get booking curves, and only theirs are kept.
 */
export async function loadExpected(
  store: Snapshot,
  record: StoredRecord,
  dates: readonly (string | undefined)[],
  { demand, from, to, weekdays }: DemandChoice,
  forPlanningOnly: boolean,
): Promise<(date: string | undefined) => ExpectedDemand> {
  const { train, trainClass, stops } = record;
  const choice = { demand, from, to, weekdays };
  const pairs = ticketsOf(stops);
  const key = { classId: trainClass.id, stamp: train.forecastStamp, source: JSON.stringify(choice) };
  // The best demand for a date can change as it leaves, so only coming ones are kept.
  const isComing = (date: string | undefined): boolean => date === undefined || date >= store.clock.today;
  const known = await loadKept(
    store,
    key,
    pairs,
    dates.filter(isComing).map((date) => date ?? ""),
  );
  const knownOn = (date: string | undefined): ExpectedDemand | undefined =>
    isComing(date) ? known.get(date ?? "") : undefined;
  const missing = dates.filter((date) => !knownOn(date));
  if (missing.length === 0) return (date) => knownOn(date)!;

  const isDated = missing.some((date) => date !== undefined);
  const demandOn = await demandLoader(
    store,
    train,
    trainClass,
    choice,
    isDated ? record.datedSeats : undefined,
  );
  const withCurves = missing.filter((date) => !forPlanningOnly || record.bookings.has(date!));
  const booked = withCurves.length > 0 ? await loadBookedDays(store, trainClass.id, stops) : [];
  const edited = withCurves.length > 0 ? await loadEditedCurve(store, trainClass.id) : undefined;
  const models = new Map<ChosenDemand["trials"], SaleModel>();
  function fit(date: string | undefined): ExpectedDemand {
    const { trials, ...chosen } = demandOn(date);
    return {
      ...chosen,
      saleModel: () =>
        entryOf(models, trials, () => fitSaleModel(stops, pairs, booked, trials ?? [], edited)),
    };
  }

  const fresh = new Map<string, ExpectedDemand>();
  for (const date of withCurves.filter(isComing)) {
    const expected = orInputError(() => fit(date));
    if (!(expected instanceof InputError)) fresh.set(date ?? "", expected);
  }
  await keep(store, key, fresh);
  return (date) => knownOn(date) ?? fresh.get(date ?? "") ?? fit(date);
}
