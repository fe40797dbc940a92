import { bucketsOnSale } from "@/lib/demand/bookings/bucket-sales";
import { fieldError } from "@/lib/errors";
import { runsOn } from "@/lib/rail/network/calendar";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { inputSplitter } from "@/lib/rail/network/split-inputs";
import { sameSeats } from "@/lib/rail/network/train";
import { NO_DATE_LIMITS, type DateLimits } from "@/lib/rail/policy/date-limits";
import type { Scenario, SourceChoice } from "@/lib/schemas/compare";
import type { Provenance } from "@/lib/schemas/results/compare";
import { loadBucketed } from "../buckets/buckets";
import type { Store } from "../db/database";
import { remembered } from "../db/remember";
import { loadDatedSeats } from "../demand/dated-seats";
import { loadFares } from "../fares/fares";
import { classNamed, loadTrain, type StoredClass, type StoredTrain } from "../network/trains";
import { loadDateLimits } from "../stored-plans/date-limits";
import { demandLoader, type ChosenDemand } from "./demand-source";
import { bookingsLoader } from "./with-bookings";

/** One train and class on one date, or on a usual day, with all that planning it needs. */
export interface Departure extends Pick<ChosenDemand, "onSale"> {
  train: StoredTrain;
  trainClass: StoredClass;
  inputs: DepartureInputs;
  provenance: Provenance;
  /** What the planner has decided for this date. */
  dateLimits: DateLimits;
  notes: string[];
}

export async function loadScenario(store: Store, scenario: Scenario): Promise<Departure> {
  const train = await loadTrain(store, scenario.trainId);
  const departureOn = await departureLoader(
    store,
    train,
    classNamed(train, scenario.class),
    scenario,
    scenario.date !== undefined,
  );
  return departureOn(scenario.date);
}

/** A class's departure on a date, or on any day. Throws an InputError if it lacks demand or seats. */
export type DepartureLoader = (date: string | undefined) => Departure;

/**
 * Loads once all that a class's departures need, for any number of dates. The choice's own date is not used.
 * Without `isDated`, nothing is loaded for forecasts.
 */
export async function departureLoader(
  store: Store,
  train: StoredTrain,
  trainClass: StoredClass,
  choice: Omit<SourceChoice, "date">,
  isDated = true,
): Promise<DepartureLoader> {
  const { stops } = train;
  const datedSeats = isDated ? await loadDatedSeats(store, trainClass.id) : new Map<string, number>();
  const demandOn = await demandLoader(store, train, trainClass, choice, isDated ? datedSeats : undefined);
  const dateLimits = isDated ? await loadDateLimits(store, trainClass.id) : undefined;
  const withBookings = isDated
    ? await remembered(store, "bookings", trainClass.id, () => bookingsLoader(store, train, trainClass.id))
    : undefined;
  const fares = await loadFares(store, train, trainClass.name);
  const bucketed = await loadBucketed(store, trainClass.id, stops);
  const split = inputSplitter(bucketed, fares);
  return (date) => {
    const expected = demandOn(date);
    const {
      figures,
      provenance,
      notes: demandNotes,
      onSale,
    } = date && withBookings ? withBookings(date, expected) : expected;
    const divided =
      bucketed &&
      onSale &&
      bucketsOnSale(bucketed, onSale.curves, onSale.daysLeft, figures.sold!, onSale.bookings.ledger.entries);
    const notes = [...demandNotes, ...(divided?.notes ?? [])];
    const onDate = date === undefined ? undefined : datedSeats.get(date);
    const seats =
      (choice.seats ?? onDate) === undefined ? trainClass.seats : sameSeats(stops, choice.seats ?? onDate);
    if (seats.length === 0)
      throw fieldError("seats", `Train ${train.name} has no seats yet. Set them, or give a number to try.`);

    const seatsFrom = choice.seats !== undefined ? "what-if" : onDate !== undefined ? "date" : "train";
    if (seatsFrom === "date" && onDate === 0)
      notes.push(`The seats by date give this train no seats on ${date}.`);
    if (date && !runsOn(train.calendar, date))
      notes.push(`By its operating days, this train does not run on ${date}.`);
    return {
      train,
      trainClass,
      inputs: split({ stops, seats, ...figures, fares }, divided),
      provenance: { date, ...provenance, seats: choice.seats, seatsFrom },
      dateLimits: dateLimits?.get(date ?? "") ?? NO_DATE_LIMITS,
      notes,
      onSale,
    };
  };
}
