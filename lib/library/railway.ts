import { z } from "zod";
import { RULE_IDS, type RuleId } from "@/lib/claims/rules/registry";
import { entryOf } from "@/lib/collections";
import { fieldError, placed } from "@/lib/errors";
import { timesOf, typedClock } from "@/lib/files/stops/stop-clock";
import { planningOf } from "@/lib/rail/allocate/planning";
import { sellAlike, type Stop } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import { timetableOf } from "@/lib/rail/network/stop-times";
import type { CarriedDeparture } from "@/lib/rail/railway/carried-departure";
import { carriedOnPaper, surveyDay } from "@/lib/rail/railway/survey-day";
import type { Counts, RailwayRow } from "@/lib/rail/railway/tally";
import { name, serviceDate, text } from "@/lib/schemas/common";
import { clockTime } from "@/lib/schemas/network";
import { parseInput } from "@/lib/schemas/parse-input";
import { windowField } from "@/lib/schemas/railway";
import { inputsOf, type Train } from "./train";

/** One class of one train on one date. */
export interface RailwayDeparture extends Train {
  train: string;
  class?: string;
  date: string;
  /** One for each stop, such as "07:45", or "26:00" for two o'clock on the next day. */
  times?: readonly { arrival?: string; departure?: string }[];
}

export interface RailwayOptions {
  /** Departures of other dates only lend their free seats. */
  date: string;
  /** Each departure carries this rule's quotas. Without one, it sells first come. */
  rule?: RuleId;
  withinMinutes?: number;
  /** From a station's name to its city. */
  cities?: Record<string, string>;
}

/** Those that leave most behind come first. */
export interface RailwaySurvey {
  total: Counts;
  pairs: (Counts & { origin: string; destination: string; trains: number })[];
  stations: (Counts & { station: string; trains: number })[];
}

const namesSchema = z.array(
  z.object({
    train: name,
    class: text.default(""),
    date: serviceDate,
    times: z.array(z.strictObject({ arrival: clockTime, departure: clockTime })).optional(),
  }),
);
const optionsSchema = z.strictObject({
  date: serviceDate,
  rule: z.enum(RULE_IDS).optional(),
  withinMinutes: windowField,
  cities: z.record(z.string(), name).default({}),
});

/** Who is refused on a date over all trains, and how many of them neighbouring trains have room for. */
export async function surveyRailway(
  departures: readonly RailwayDeparture[],
  options: RailwayOptions,
): Promise<RailwaySurvey> {
  const { date, rule, withinMinutes, cities } = parseInput(optionsSchema, options);
  const named = parseInput(z.object({ departures: namesSchema }), { departures }).departures;
  const cityOf = new Map(Object.entries(cities).map(([station, city]) => [nameKey(station), nameKey(city)]));
  const [carried, seen] = [[] as CarriedDeparture[], new Set<string>()];
  const stopsOfTrain = new Map<string, Stop[]>();
  for (const [index, { train, class: className, date: own, times }] of named.entries()) {
    const { stops, seats, tickets, buckets } = departures[index]!;
    try {
      const inputs = inputsOf({ stops, seats, tickets, buckets });
      const key = [train, className, own].map(nameKey).join("\t");
      if (seen.has(key)) throw fieldError("train", `train ${train} is given twice for ${own}`);
      seen.add(key);
      if (
        own === date &&
        !sellAlike(
          entryOf(stopsOfTrain, train, () => inputs.stops),
          inputs.stops,
        )
      )
        throw fieldError("stops", `stops: another class of train ${train} has other stops`);
      if (times && times.length !== stops.length)
        throw fieldError("times", `times: there are ${stops.length} stops, but times for ${times.length}`);
      const clocks = times?.map(typedClock);
      carried.push({
        ...(await carriedOnPaper(planningOf(inputs), rule)),
        train,
        className,
        date: own,
        stops: inputs.stops.map((stop) => ({ ...stop, city: cityOf.get(stop.station) })),
        timetable: clocks && timetableOf(inputs.stops, timesOf(inputs.stops, clocks)),
      });
    } catch (error) {
      throw placed(`departures.${index}`, error);
    }
  }
  const tally = await surveyDay(carried, date, withinMinutes);
  const figuresOf = ({
    trains,
    demand,
    carried: seated,
    refused,
    couldMove,
    leftBehind,
  }: RailwayRow): Counts & { trains: number } => ({
    trains,
    demand,
    carried: seated,
    refused,
    couldMove,
    leftBehind,
  });
  return {
    total: tally.total,
    pairs: tally
      .rows("pair")
      .map((row) => ({ origin: row.origin.name, destination: row.destination!.name, ...figuresOf(row) })),
    stations: tally.rows("station").map((row) => ({ station: row.origin.name, ...figuresOf(row) })),
  };
}
