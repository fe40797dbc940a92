import { fieldError } from "@/lib/errors";
import { meanDemand, type SalesDay } from "@/lib/rail/history";
import type { Departure } from "@/lib/rail/line";
import { runsOn } from "@/lib/rail/service-date";
import { ticketsOf } from "@/lib/rail/tickets";
import { sameSeats } from "@/lib/rail/train";
import type { Scenario, SourceChoice } from "@/lib/schemas/compare";
import type { Store } from "../database";
import { loadDatedSeats, loadHistory } from "../demand/history";
import { loadFares } from "../fares/fares";
import { classNamed, loadTrain, type StoredClass, type StoredTrain } from "../network/trains";

/** What was asked for, with what it came to. */
export interface Source extends SourceChoice {
  demand: NonNullable<SourceChoice["demand"]>;
  /** The days of history behind the demand. */
  days: number;
  first: string | null;
  last: string | null;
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

export async function loadDeparture(
  store: Store,
  train: StoredTrain,
  trainClass: StoredClass,
  choice: SourceChoice,
): Promise<LoadedDeparture> {
  const { stops } = train;
  const { date, from, to, weekdays } = choice;
  const { kind, days } = await chooseDays(store, train, trainClass, choice);
  const onDate = date === undefined ? undefined : (await loadDatedSeats(store, trainClass.id)).get(date);
  const seats =
    (choice.seats ?? onDate) === undefined ? trainClass.seats : sameSeats(stops, choice.seats ?? onDate);
  if (seats.length === 0)
    throw fieldError("seats", `Train ${train.name} has no seats yet. Set them, or give a number to try.`);

  const seatsFrom = choice.seats !== undefined ? "what-if" : onDate !== undefined ? "date" : "train";
  const notes = [];
  if (seatsFrom === "date" && onDate === 0)
    notes.push(`The seats by date give this train no seats on ${date}.`);
  if (date && !runsOn(train.calendar, date))
    notes.push(`By its operating days, this train does not run on ${date}.`);
  return {
    train,
    trainClass,
    departure: {
      stops,
      seats,
      demand: meanDemand(ticketsOf(stops).length, days),
      fares: await loadFares(store, train, trainClass.name),
    },
    source: {
      date,
      demand: kind,
      ...(kind === "mean" && { from, to, weekdays }),
      seats: choice.seats,
      days: days.length,
      first: days[0]!.date,
      last: days.at(-1)!.date,
      seatsFrom,
    },
    notes,
  };
}

async function chooseDays(
  store: Store,
  { name, stops }: StoredTrain,
  { id }: StoredClass,
  { date, demand, from, to, weekdays }: SourceChoice,
): Promise<{ kind: Source["demand"]; days: SalesDay[] }> {
  if (demand === "day" && !date) throw fieldError("date", "Give a date to plan on its figures.");
  if (from && to && to < from) throw fieldError("to", "The last day of the period is before the first.");
  const hasPeriod = Boolean(from ?? to ?? weekdays);
  const kinds: Source["demand"][] = demand
    ? [demand]
    : hasPeriod
      ? ["mean"]
      : date
        ? ["day", "mean", "undated"]
        : ["mean", "undated"];
  const periods = {
    day: { from: date, to: date },
    mean: { from, to, weekdays },
    undated: "undated",
  } as const;
  for (const kind of kinds) {
    const days = await loadHistory(store, id, stops, periods[kind]);
    if (days.length > 0) return { kind, days };
  }
  const where =
    demand === "day"
      ? `on ${date}`
      : demand === "undated"
        ? "without a date"
        : hasPeriod
          ? "on the chosen days"
          : "yet";
  throw fieldError("demand", `Train ${name} has no demand ${where}.`);
}
