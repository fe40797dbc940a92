import type { Calendar } from "./calendar";
import { carrySeats } from "./carry-seats";
import { carryCoaches, withCoaches, type Coach } from "./coaches";
import type { Stop } from "./line";
import type { StopTime } from "./stop-times";

export interface ClassSeats {
  /** Blank for a train that is not divided into classes. */
  name: string;
  formerNames?: string[];
  /** By segment; empty while not known. */
  seats: number[];
  /** Absent unless it lists them. Its seats then follow from them. */
  coaches?: Coach[];
}

/** A train as a file or a form describes it. */
export interface TrainSpec {
  name: string;
  formerNames?: string[];
  stops: Stop[];
  classes: ClassSeats[];
  calendar?: Calendar;
  times?: StopTime[];
}

export function classLabel(name: string): string {
  return name || "All seats";
}

export function reverseName(name: string): string {
  return `${name} reverse`;
}

/** The way back: boarding and alighting change places, and distances count from the other end. */
export function reverseStops<S extends Pick<Stop, "km" | "boarding" | "alighting">>(
  stops: readonly S[],
): S[] {
  const distances = stops.flatMap(({ km }) => km ?? []);
  const span = (distances[0] ?? 0) + (distances.at(-1) ?? 0);
  return stops.toReversed().map((stop) => ({
    ...stop,
    km: stop.km === null ? null : Number((span - stop.km).toFixed(6)),
    boarding: stop.alighting,
    alighting: stop.boarding,
  }));
}

export function reverseTrain(train: TrainSpec): TrainSpec {
  const classes = train.classes.map(({ name, seats }) => ({ name, seats: seats.toReversed() }));
  return {
    ...train,
    name: reverseName(train.name),
    stops: reverseStops(train.stops),
    classes,
    times: undefined,
  };
}

/** A class on a changed stop list, with its seats and coaches. */
export function carryClass<Class extends Omit<ClassSeats, "name">>(
  oldStations: readonly string[],
  trainClass: Class,
  stations: readonly string[],
): Class {
  const { seats, coaches = [] } = trainClass;
  return withCoaches(
    { ...trainClass, seats: seats.length > 0 ? carrySeats(oldStations, seats, stations) : [] },
    stations.length - 1,
    carryCoaches(oldStations, coaches, stations),
  );
}

/** The names of the coaches that a class has lost. */
export function lostCoaches(
  before: Pick<ClassSeats, "coaches">,
  after: Pick<ClassSeats, "coaches">,
): string[] {
  const left = new Set(after.coaches?.map(({ name }) => name));
  return (before.coaches ?? []).map(({ name }) => name).filter((name) => !left.has(name));
}

export function sameSeats(stops: readonly unknown[], seats: number | undefined): number[] {
  return seats === undefined ? [] : stops.slice(1).map(() => seats);
}
