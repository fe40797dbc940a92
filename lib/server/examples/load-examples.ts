import { z } from "zod";
import { InputError } from "@/lib/errors";
import type { StationBook } from "@/lib/files/matching/station-book";
import { distanceKm, type Stop } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { examplesResult, importedResult } from "@/lib/schemas/results/imports";
import { addDays, datesFrom } from "@/lib/service-date";
import { DemandWriter, type DayToStore } from "../demand/demand-writer";
import { storeFares } from "../fares/fares";
import { recordImport } from "../import-log/record-import";
import { Change } from "../import-log/report";
import { storeTrains } from "../imports/store-trains";
import { lockForEdit } from "../network-edits/lock-for-edit";
import { loadBook, storeAdditions } from "../network/stations";
import { loadTrains } from "../network/trains";
import { command, query } from "../operation/operation";
import { addExampleBookings, comingDates, PLANNED_DAYS, sellUnderPastPlans } from "./example-sales";
import {
  syntheticDemand,
  syntheticFare,
  syntheticTrains,
  TOWNS,
  type SyntheticTrain,
} from "./synthetic-line";

/** Example 1 of Xu and Liu (2025). */
const PAPER = {
  name: "Paper example",
  stations: ["Shanghai", "Nanjing", "Jinan", "Beijing"],
  seats: [1000, 1000, 1000],
  demand: [450, 200, 450, 100, 800, 500],
};
const HISTORY_DAYS = 365;

function stopAt(book: StationBook, name: string, km: number | null): Stop {
  const { id, code } = book.find(name)[0] ?? book.add(name, null);
  return { station: id, name, code, km, boarding: true, alighting: true };
}

function dayOf(
  train: number,
  classIndex: number,
  date: string | null,
  counts: number[],
  waiting: number[] = [],
): DayToStore {
  return {
    train,
    classIndex,
    date,
    pairs: new Map(
      counts.map((passengers, ticket) => [
        ticket,
        { passengers, waitlisted: waiting[ticket] ?? 0, soldOut: false },
      ]),
    ),
  };
}

export const getExamples = query({
  summary: "Tell whether the examples are loaded. Undoing their import removes them",
  input: z.object({}),
  result: examplesResult,
  run: async (_, { db }) => ({
    importId:
      (await db.import.findFirst({ where: { kind: "examples", trainChanges: { some: {} } } }))?.id ?? null,
    paperTrainId: (await db.train.findFirst({ where: { name: PAPER.name } }))?.id ?? null,
  }),
});

export const loadExamples = command({
  summary:
    "Load the paper's train and a synthetic intercity line with a year of history, bookings up to today and some past plans",
  heavy: "computation",
  input: z.object({}),
  result: importedResult,
  async run(_, tx) {
    await lockForEdit(tx);
    const book = await loadBook(tx);
    const paper = {
      name: PAPER.name,
      stops: PAPER.stations.map((name) => stopAt(book, name, null)),
      classes: [{ name: "", seats: PAPER.seats }],
    };
    const specs: SyntheticTrain[] = [
      paper,
      ...syntheticTrains(TOWNS.map(([name, km]) => stopAt(book, name, km))),
    ];
    return recordImport(tx, "Examples", "examples", async (importId) => {
      await storeAdditions(tx, book, importId);
      const change = await storeTrains(tx, importId, specs);
      if (change.added < specs.length)
        throw new InputError("An example train is already there. Remove it first.");
      const trains = (await loadTrains(tx)).slice(-specs.length);
      const dates = datesFrom(addDays(tx.clock.today, -HISTORY_DAYS), HISTORY_DAYS);
      const writer = new DemandWriter(tx, trains, importId);
      await writer.write([dayOf(0, 0, null, PAPER.demand)]);
      const fares = trains.slice(1).flatMap(({ name, stops, classes }) =>
        classes.flatMap(({ name: className }) =>
          ticketsOf(stops).map((ticket) => ({
            train: name,
            className,
            origin: stops[ticket.from]!.station,
            destination: stops[ticket.to]!.station,
            amount: syntheticFare(distanceKm(stops, ticket)!, className),
          })),
        ),
      );
      const fareChange = await storeFares(tx, importId, fares, trains);

      for (const [index, train] of trains.entries()) {
        if (index === 0) continue;
        for (const classIndex of train.classes.keys()) {
          const days = syntheticDemand(
            specs[index]!,
            classIndex,
            [...dates, ...comingDates(tx.clock.today)],
            10 * index + classIndex,
          );
          const past = days.filter(({ date }) => date < tx.clock.today);
          const planned = train.name.includes("Express") ? past.splice(-PLANNED_DAYS) : [];
          await writer.write(past.map(({ date, passengers }) => dayOf(index, classIndex, date, passengers)));
          if (planned.length > 0) {
            const sales = await sellUnderPastPlans(tx, train, classIndex, planned);
            await writer.write(
              sales.map(({ date, passengers, refused }) =>
                dayOf(index, classIndex, date, passengers, refused),
              ),
            );
          }
          await addExampleBookings(
            tx,
            train,
            classIndex,
            days.filter(({ date }) => date >= tx.clock.today),
            importId,
          );
        }
      }
      return { changes: [new Change("stations", book.added.length), change, writer.change, fareChange] };
    });
  },
});
