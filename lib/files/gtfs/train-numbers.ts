import type { Question } from "@/lib/errors";
import { quoted } from "@/lib/text";
import type { NameSource } from "../read-options";

export type TrainNumbers = Record<Exclude<NameSource, "trip">, string | undefined>;

interface NumberedTrip {
  id: string;
  isNumbered: boolean;
  numbers: TrainNumbers;
}

/** More trips to a number than this, and it is the number of a line. */
const TRIPS_PER_NUMBER = 20;

/** "IC 501" of "IC 501 Alder – Cedar", and "12951" of "Rajdhani Express (12951)". */
export function trainNumberIn(text: string): string | undefined {
  return /(?<![\p{L}\d])(?:\p{Lu}{1,4}[ -]?|\p{L}{1,3})?\d{1,6}\p{Lu}?(?![\p{L}\d])/u.exec(text)?.[0];
}

/** Where else the numbers seem to be, of the trips that are named by their ids. */
export function likelyNameSources(trips: readonly NumberedTrip[]): (keyof TrainNumbers)[] {
  const unnumbered = trips.filter(({ isNumbered }) => !isNumbered);
  return (["route", "headsign"] as const).filter((source) => {
    const found = unnumbered.flatMap(({ id, numbers }) =>
      numbers[source] === id ? [] : (numbers[source] ?? []),
    );
    return (
      found.length > 0 &&
      found.length >= unnumbered.length / 2 &&
      new Set(found).size >= found.length / TRIPS_PER_NUMBER
    );
  });
}

export function nameQuestion(trips: readonly NumberedTrip[]): Question | undefined {
  const sources = likelyNameSources(trips);
  if (sources.length === 0) return undefined;
  return {
    text: "Trains with no trip_short_name are named by their trip ids, which sales files may not use. Take their numbers from elsewhere?",
    flag: `--name-from ${sources.join("|")}`,
    choices: sources.map((source) => {
      const { id, numbers } = trips.find((trip) => !trip.isNumbered && trip.numbers[source])!;
      return {
        label: `From the ${source}: ${quoted(numbers[source]!)} for ${quoted(id)}`,
        options: { nameFrom: source },
      };
    }),
  };
}
