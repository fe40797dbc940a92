import { entryOf, groupBy, zeros } from "@/lib/collections";
import type { BookingEntry } from "@/lib/demand/bookings/tally-bookings";
import type { SalesDay } from "@/lib/demand/history/sales-day";
import { InputError, placed } from "@/lib/errors";
import { ticketsInBuckets } from "@/lib/rail/network/bucket-sets";
import type { Coach } from "@/lib/rail/network/coaches";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { FareTable, type Fare } from "@/lib/rail/network/fares";
import type { Ticket } from "@/lib/rail/network/line";
import { nameKey } from "@/lib/rail/network/name-key";
import type { StopTime } from "@/lib/rail/network/stop-times";
import { ticketsOf } from "@/lib/rail/network/tickets";
import type { TrainSpec } from "@/lib/rail/network/train";
import { quoted } from "@/lib/text";
import { readBookings } from "../bookings/read-bookings";
import { readBuckets } from "../buckets/read-buckets";
import type { DemandDay } from "../demand/day-collector";
import { DepartureDates } from "../demand/departure-dates";
import { readDemand } from "../demand/read-demand";
import { trainsInDemand } from "../demand/trains-in-demand";
import { readFares } from "../fares/read-fares";
import type { TableKind } from "../fields";
import { StationBook } from "../matching/station-book";
import { TrainMatcher } from "../matching/train-matcher";
import type { ImportOptions } from "../read-options";
import type { Tally } from "../records/ledger";
import { openReading } from "../records/open-reading";
import type { Reading } from "../records/read-records";
import { readStops } from "../stops/read-stops";
import type { SourceFile } from "../table/source-file";
import { readAnswering, shareColumnOptions } from "./share-options";
import { withCoachesOf } from "./with-coaches";

export interface TrainFiles {
  stops: SourceFile;
  demand: SourceFile;
  coaches?: SourceFile;
  fares?: SourceFile;
  bookings?: SourceFile;
  buckets?: SourceFile;
  /** Files of quotas or sales that are read afterwards. A flag that names one of their columns is not for the demand. */
  counts?: SourceFile[];
}

export interface NamedDeparture extends DepartureInputs {
  train: string;
  className: string;
  coaches?: Coach[];
  times?: StopTime[];
  /** The dates behind the demand; a null for demand with no date. */
  dates: (string | null)[];
  /** Those dates' sales in no order, if `keepDays` asks for them. */
  days?: SalesDay[];
  /** By date. */
  bookings: Map<string, BookingEntry[]>;
  /** The tickets in their buckets, if there are any. All else here is by pair. */
  bucketed?: Ticket[];
}

/**
 * Every train and class of a stops file, with its mean demand over the dates that the train has in a demand file,
 * and the variance among them if there are several. The options about a table's layout apply to the demand file,
 * and to another that asks for them. `report` hears what became of each file's rows.
 */
export async function readDepartures(
  files: TrainFiles,
  options: ImportOptions,
  report: (source: SourceFile, tally: Tally) => void,
  { keepDays = false, learnBefore }: { keepDays?: boolean; learnBefore?: string } = {},
): Promise<NamedDeparture[]> {
  const { encoding, decimal, dateOrder, cancelled, datedBy, train: wantedTrain } = options;
  const others = [
    files.stops,
    files.coaches,
    files.fares,
    files.bookings,
    files.buckets,
    files.counts,
  ].flatMap((source) => source ?? []);
  const shares = await shareColumnOptions(files.demand, others, options);
  async function read<T>(
    source: SourceFile,
    kind: TableKind,
    use: (reading: Reading) => Promise<T>,
  ): Promise<T> {
    const own =
      kind === "demand" || (source.name === files.demand.name && kind === "buckets")
        ? options
        : kind === "bookings"
          ? { encoding, decimal, dateOrder, cancelled, datedBy, train: wantedTrain }
          : { encoding, decimal, train: kind === "stops" || kind === "coaches" ? wantedTrain : undefined };
    try {
      return await readAnswering(
        { ...own, ...shares.get(source) },
        kind === "demand" ? {} : options,
        async (answered) => {
          const reading = await openReading(source, kind, answered);
          const result = await use(reading);
          report(source, reading.ledger.tally());
          return result;
        },
      );
    } catch (error) {
      throw placed(source.name, error);
    }
  }

  const book = new StationBook();
  let trains = await read(files.stops, "stops", async (reading) => {
    const found = await readStops(reading, book, options.seats);
    return files.coaches ? found : requireSeats(found);
  });
  book.learn(options.stations);
  if (files.coaches)
    trains = requireSeats(
      await read(files.coaches, "coaches", (reading) => withCoachesOf(reading, trains, book, options)),
    );

  const sums = new Map<string, { totals: number[]; squares: number[]; unseen: number[]; days: SalesDay[] }>();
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
    const dating = new DepartureDates(reading, trainMatcher);
    await readDemand(dating.reading, dating.place, (days: DemandDay[]) => {
      for (const day of days) {
        const { train, classIndex, date, pairs } = day;
        const count = ticketCounts[train]!;
        entryOf(dates, train, () => new Set()).add(date);
        const own = entryOf(sums, `${train} ${classIndex}`, () => ({
          totals: zeros(count),
          squares: zeros(count),
          unseen: zeros(count),
          days: [],
        }));
        for (const ticket of dating.unseenTickets(train, date) ?? []) own.unseen[ticket]! += 1;
        for (const [ticket, { passengers }] of pairs) {
          own.totals[ticket]! += passengers;
          own.squares[ticket]! += passengers ** 2;
        }
        if (keepDays) own.days.push(salesDayOf(day, count));
      }
    });
    dating.notePartial();
    return trainMatcher;
  });

  const fareOptions = { bothWays: options.bothWays, skipUnknown: true };
  const fares: Fare[] = files.fares
    ? await read(files.fares, "fares", (reading) =>
        readFares(reading, book, new TrainMatcher(trains, book, reading.ledger, fareOptions), fareOptions),
      )
    : [];

  const booked = files.bookings
    ? await read(files.bookings, "bookings", (reading) =>
        readBookings(
          reading,
          new TrainMatcher(trains, book, reading.ledger, { ...options, otherTrainsExpected: true }),
        ),
      )
    : [];
  const fareTable = new FareTable(fares);
  const bookings = groupBy(booked, ({ train, classIndex }) => `${train} ${classIndex}`);
  const classNameOf = (train: number, classIndex: number): string =>
    trains[train]!.classes[classIndex]!.name || (matcher.borrowedClasses.get(train) ?? "");
  const faresOf = (train: number, classIndex: number): (string | null)[] => {
    const { name, stops } = trains[train]!;
    return fareTable.byTicket(stops, ticketsOf(stops), name, classNameOf(train, classIndex));
  };
  const ofClasses = files.buckets
    ? await read(files.buckets, "buckets", (reading) => {
        const named = trains.map((train, index) => ({
          ...train,
          classes: train.classes.map((own, classIndex) => ({ ...own, name: classNameOf(index, classIndex) })),
        }));
        const ownMatcher = new TrainMatcher(named, book, reading.ledger, {
          ...options,
          otherTrainsExpected: true,
        });
        return readBuckets(reading, book, ownMatcher, {
          skipUnknown: options.skipUnknown,
          faresOf,
          before: learnBefore,
        });
      })
    : [];
  const buckets = new Map(ofClasses.map((own) => [`${own.train} ${own.classIndex}`, own]));
  return trains.flatMap(({ name, stops, classes, times }, train) => {
    const tickets = ticketsOf(stops);
    const trainDates = [...(dates.get(train) ?? [])];
    return classes
      .map(({ seats, coaches }, classIndex) => {
        const className = classNameOf(train, classIndex);
        const ownBuckets = buckets.get(`${train} ${classIndex}`);
        const own = sums.get(`${train} ${classIndex}`);
        const count = trainDates.length;
        // A ticket's mean leaves out the departures for which the file lacks its boarding date.
        const seen = (ticket: number): number => Math.max(1, count - own!.unseen[ticket]!);
        const demand = own?.totals.map((total, ticket) => total / seen(ticket)) ?? zeros(tickets.length);
        const variance = own?.squares.map(
          (square, ticket) =>
            Math.max(0, square - seen(ticket) * demand[ticket]! ** 2) / Math.max(1, seen(ticket) - 1),
        );
        return {
          train: name,
          className,
          dates: trainDates,
          stops,
          seats,
          ...(coaches && { coaches }),
          ...(times && { times }),
          demand,
          ...(count > 1 && { variance }),
          ...(keepDays && { days: own?.days ?? [] }),
          bookings: new Map(
            bookings.get(`${train} ${classIndex}`)?.map(({ date, entries }) => [date, entries]),
          ),
          fares: faresOf(train, classIndex).map(
            (fare, ticket) => fare ?? ownBuckets?.fares?.[ticket] ?? null,
          ),
          bucketed: ticketsInBuckets(stops, ownBuckets?.sets ?? []),
        };
      })
      .filter(
        ({ className }) => options.class === undefined || nameKey(className) === nameKey(options.class),
      );
  });
}

function salesDayOf({ date, pairs, bookedAhead, log }: DemandDay, ticketCount: number): SalesDay {
  const day: SalesDay = { date, passengers: new Float64Array(ticketCount), bookedAhead, log };
  for (const [ticket, { passengers, waitlisted, soldOut }] of pairs) {
    day.passengers[ticket] = passengers;
    if (waitlisted > 0) (day.waitlisted ??= new Float64Array(ticketCount))[ticket] = waitlisted;
    if (soldOut) (day.soldOut ??= new Uint8Array(ticketCount))[ticket] = 1;
  }
  return day;
}

function requireSeats(trains: TrainSpec[]): TrainSpec[] {
  const lacking = trains.find(({ classes }) => classes.some(({ seats }) => seats.length === 0));
  if (lacking)
    throw new InputError(
      `no seats are given${lacking.name && ` for train ${quoted(lacking.name)}`}. Add a seats column, or give --seats`,
    );
  return trains;
}
