import { entryOf, zeros } from "@/lib/collections";
import { InputError, placed } from "@/lib/errors";
import { faresByTicket, type Fare } from "@/lib/rail/fares";
import type { Departure } from "@/lib/rail/line";
import { nameKey } from "@/lib/rail/station-match";
import { ticketsOf } from "@/lib/rail/tickets";
import type { TrainSpec } from "@/lib/rail/train";
import { quoted } from "@/lib/text";
import type { DemandDay } from "./demand/day-collector";
import { placeOnTrains, readDemand } from "./demand/read-demand";
import { trainsInDemand } from "./demand/trains-in-demand";
import type { TableKind } from "./fields";
import { StationBook } from "./matching/station-book";
import { TrainMatcher } from "./matching/train-matcher";
import { readFares } from "./read-fares";
import type { ImportOptions } from "./read-options";
import { readStops } from "./read-stops";
import type { Tally } from "./records/ledger";
import { openReading } from "./records/open-reading";
import type { Reading } from "./records/read-records";
import type { Source } from "./table/source";

export interface TrainFiles {
  stops: Source;
  demand: Source;
  fares?: Source;
}

export interface NamedDeparture extends Departure {
  train: string;
  className: string;
  /** The dates behind the demand; a null for demand with no date. */
  dates: (string | null)[];
}

/**
 * Every train and class of a stops file, with its mean demand over the dates that the train has in a demand file.
 * The options about a table's layout apply to the demand file. `report` hears what became of each file's rows.
 */
export async function readDepartures(
  files: TrainFiles,
  options: ImportOptions,
  report: (source: Source, tally: Tally) => void,
): Promise<NamedDeparture[]> {
  const { encoding, decimal, train: wantedTrain } = options;
  async function read<T>(source: Source, kind: TableKind, use: (reading: Reading) => Promise<T>): Promise<T> {
    try {
      const reading = await openReading(
        source,
        kind,
        kind === "demand"
          ? options
          : { encoding, decimal, train: kind === "stops" ? wantedTrain : undefined },
      );
      const result = await use(reading);
      report(source, reading.ledger.tally());
      return result;
    } catch (error) {
      throw placed(source.name, error);
    }
  }

  const book = new StationBook();
  let trains = await read(files.stops, "stops", async (reading) =>
    requireSeats(await readStops(reading, book, options.seats)),
  );
  book.learn(options.stations);

  const totals = new Map<string, number[]>();
  const dates = new Map<number, Set<string | null>>();
  const matcher = await read(files.demand, "demand", async (reading) => {
    // Stops that name no train serve every train of the demand.
    if (trains[0]!.name === "" && reading.layout.columns.train !== undefined) {
      const [route] = trains;
      trains = (await trainsInDemand(reading)).map(({ name }) => ({ ...route!, name }));
    }
    const ticketCounts = trains.map(({ stops }) => ticketsOf(stops).length);
    const trainMatcher = new TrainMatcher(trains, book, reading.ledger, {
      ...options,
      otherTrainsExpected: true,
    });
    await readDemand(reading, placeOnTrains(trainMatcher), (days: DemandDay[]) => {
      for (const { train, classIndex, date, pairs } of days) {
        entryOf(dates, train, () => new Set()).add(date);
        const total = entryOf(totals, `${train} ${classIndex}`, () => zeros(ticketCounts[train]!));
        for (const [ticket, { passengers }] of pairs) total[ticket]! += passengers;
      }
    });
    return trainMatcher;
  });

  const fareOptions = { bothWays: options.bothWays, skipUnknown: true };
  const fares: Fare[] = files.fares
    ? await read(files.fares, "fares", (reading) =>
        readFares(reading, book, new TrainMatcher(trains, book, reading.ledger, fareOptions), fareOptions),
      )
    : [];

  return trains.flatMap(({ name, stops, classes }, train) => {
    const tickets = ticketsOf(stops);
    const trainDates = [...(dates.get(train) ?? [])];
    return classes
      .map(({ name: ownName, seats }, classIndex) => {
        const className = ownName || (matcher.borrowedClasses.get(train) ?? "");
        const demand =
          totals.get(`${train} ${classIndex}`)?.map((total) => total / trainDates.length) ??
          zeros(tickets.length);
        return {
          train: name,
          className,
          dates: trainDates,
          stops,
          seats,
          demand,
          fares: faresByTicket(stops, tickets, fares, name, className),
        };
      })
      .filter(
        ({ className }) => options.class === undefined || nameKey(className) === nameKey(options.class),
      );
  });
}

function requireSeats(trains: TrainSpec[]): TrainSpec[] {
  const lacking = trains.find(({ classes }) => classes.some(({ seats }) => seats.length === 0));
  if (lacking)
    throw new InputError(
      `no seats are given${lacking.name && ` for train ${quoted(lacking.name)}`}. Add a seats column, or give --seats`,
    );
  return trains;
}
