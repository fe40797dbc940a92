import type { z } from "zod";
import { sum } from "@/lib/collections";
import { NO_TIMES_NOTE } from "@/lib/rail/railway/neighbours";
import type { RailwayRow } from "@/lib/rail/railway/tally";
import type { networkSchema } from "@/lib/schemas/railway";
import type { NetworkRow } from "@/lib/schemas/results/railway";
import { counted, listedFew } from "@/lib/text";
import type { Snapshot } from "../db/database";
import { loadRailway, periodOf, type Period, type RailwayTrain } from "./load-railway";
import { coverageOf, datesAround } from "./pending-standings";
import { surveyOf, type Survey } from "./survey";

const NAMED = 3;

export interface OpenNetwork extends Period {
  trains: RailwayTrain[];
  survey: Survey;
  within: number;
}

export async function openNetwork(
  store: Snapshot,
  input: z.output<typeof networkSchema>,
): Promise<OpenNetwork> {
  const { within } = input;
  const period = periodOf(input, store.clock.today);
  const trains = await loadRailway(store);
  return { ...period, within, trains, survey: await surveyOf(store, trains, period, within) };
}

/** What a reader must know of the figures. */
export async function caveatsOf(
  store: Snapshot,
  network: OpenNetwork,
): Promise<{ pending: number; notes: string[] }> {
  const { trains, dates, within, survey } = network;
  const { pending, running } = await coverageOf(store, trains, datesAround(trains, network, within));
  const leftOut =
    pending.size > 0
      ? 0
      : sum(dates.map((date) => running.get(date)!)) - survey.ways.departures + survey.cancelled;
  const untimed = [...survey.untimedTrains];
  const { today } = store.clock;
  const cancelled = trains
    .filter(({ calendar }) =>
      calendar.exceptions.some(({ date, runs }) => !runs && date >= today && dates.includes(date)),
    )
    .map(({ name }) => name);
  const notes = [
    cancelled.length > 0 &&
      `${listedFew(cancelled, NAMED, "other train")} ${cancelled.length === 1 ? "has" : "have"} a cancelled date. Of its demand, only those who hold a ticket are counted.`,
    leftOut > 0 &&
      `${counted(leftOut, "departure")} with no figures or no seats ${leftOut === 1 ? "is" : "are"} left out.`,
    survey.beyondSeats > 0 &&
      `Past figures have ${counted(survey.beyondSeats, "passenger")} more than the seats allow. They count as refused, though they may have stood.`,
    untimed.length > 0 &&
      `${listedFew(untimed, NAMED, "other train")} ${untimed.length === 1 ? "has" : "have"} no times. ${NO_TIMES_NOTE}`,
  ];
  return { pending: pending.size, notes: notes.filter((note) => note !== false) };
}

export function namedRow({ origin, destination, ...figures }: RailwayRow): NetworkRow {
  return {
    ...figures,
    originId: origin.station,
    origin: origin.name,
    destinationId: destination?.station ?? null,
    destination: destination?.name ?? null,
  };
}
