import { fieldError } from "@/lib/errors";
import type { Departure } from "@/lib/rail/line";
import { runsOn } from "@/lib/rail/service-date";
import { sameSeats } from "@/lib/rail/train";
import type { Scenario, SourceChoice } from "@/lib/schemas/compare";
import type { Store } from "../database";
import { loadDatedSeats } from "../demand/history";
import { loadFares } from "../fares/fares";
import { classNamed, loadTrain, type StoredClass, type StoredTrain } from "../network/trains";
import { demandSource, type DemandOrigin } from "./demand-source";

/** What was asked for, with what it came to. */
export interface Source extends Pick<SourceChoice, "date" | "seats">, DemandOrigin {
  seatsFrom: "train" | "date" | "what-if";
}

export interface LoadedDeparture {
  train: StoredTrain;
  trainClass: StoredClass;
  departure: Departure;
  source: Source;
  notes: string[];
}

export async function loadScenario(store: Store, scenario: Scenario): Promise<LoadedDeparture> {
  const train = await loadTrain(store, scenario.trainId);
  return loadDeparture(store, train, classNamed(train, scenario.class), scenario);
}

async function loadDeparture(
  store: Store,
  train: StoredTrain,
  trainClass: StoredClass,
  choice: SourceChoice,
): Promise<LoadedDeparture> {
  return (await departureSource(store, train, trainClass, choice, choice.date !== undefined))(choice.date);
}

/** A class's departure on a date, or on any day. Throws an InputError if it lacks demand or seats. */
export type DepartureSource = (date: string | undefined) => LoadedDeparture;

/**
 * Loads once all that a class's departures need, for any number of dates. The choice's own date is not used.
 * Without `isDated`, nothing is loaded for forecasts.
 */
export async function departureSource(
  store: Store,
  train: StoredTrain,
  trainClass: StoredClass,
  choice: Omit<SourceChoice, "date">,
  isDated = true,
): Promise<DepartureSource> {
  const { stops } = train;
  const datedSeats = isDated ? await loadDatedSeats(store, trainClass.id) : new Map<string, number>();
  const demandOn = await demandSource(store, train, trainClass, choice, isDated ? datedSeats : undefined);
  const fares = await loadFares(store, train, trainClass.name);
  return (date) => {
    const { figures, origin, notes } = demandOn(date);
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
      departure: { stops, seats, ...figures, fares },
      source: { date, ...origin, seats: choice.seats, seatsFrom },
      notes,
    };
  };
}
