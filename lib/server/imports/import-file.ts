import type { Question } from "@/lib/errors";
import { readCoaches } from "@/lib/files/coaches/read-coaches";
import { DepartureDates } from "@/lib/files/demand/departure-dates";
import { readDemand } from "@/lib/files/demand/read-demand";
import { readFares } from "@/lib/files/fares/read-fares";
import { holdsSales, type TableKind } from "@/lib/files/fields";
import { readFeed } from "@/lib/files/gtfs/read-feed";
import { prefixed } from "@/lib/files/matching/prefixed";
import type { StationBook } from "@/lib/files/matching/station-book";
import { TrainMatcher } from "@/lib/files/matching/train-matcher";
import type { ImportOptions } from "@/lib/files/read-options";
import { Ledger } from "@/lib/files/records/ledger";
import { openReading } from "@/lib/files/records/open-reading";
import type { Reading } from "@/lib/files/records/read-records";
import { readSeats } from "@/lib/files/seats/read-seats";
import { readStations } from "@/lib/files/stops/read-stations";
import { readStops } from "@/lib/files/stops/read-stops";
import type { SourceFile } from "@/lib/files/table/source-file";
import { nameKey } from "@/lib/rail/network/name-key";
import { reverseTrain } from "@/lib/rail/network/train";
import { counted } from "@/lib/text";
import type { Transaction } from "../db/database";
import { storeDatedSeats } from "../demand/dated-seats";
import { DemandWriter } from "../demand/demand-writer";
import { storeFares } from "../fares/fares";
import { Change, type ImportKind } from "../import-log/report";
import { loadBook, storeAdditions } from "../network/stations";
import { loadTimetabledTrains } from "../network/timetables";
import { loadTrains } from "../network/trains";
import { importBookings } from "./import-bookings";
import { importBuckets } from "./import-buckets";
import { fileTrainName, missingTrains } from "./missing-trains";
import { reportOptions, trainsOfReport } from "./report-trains";
import { storeFeed } from "./store-feed";
import { storeTrains } from "./store-trains";
import { withUsualSeats } from "./usual-seats";

export interface FileImport {
  tx: Transaction;
  source: SourceFile;
  options: ImportOptions;
  ledger: Ledger;
  importId: number;
  /** The first import of the files that load together. They complete each other's days. */
  firstImportId: number;
  /** The trains that the stops among those files name, so far. */
  trainsOfStops: string[];
  onProgress: (share: number) => void;
}

type Importer = (file: FileImport, book: StationBook) => Promise<Change[]>;

/** Of a demand file's time, the part that goes on reading it rather than storing it. */
const READING_SHARE = 0.7;

async function open(
  { source, options, ledger, trainsOfStops, onProgress }: FileImport,
  kind: TableKind,
): Promise<Reading> {
  const reading = { ...(await openReading(source, kind, options, ledger)), onProgress };
  // Figures that name no train, loaded with the stops of one train, are that train's.
  const lacksTrain =
    (holdsSales(reading.layout.kind) || kind === "seats" || kind === "coaches") &&
    reading.layout.columns.train === undefined;
  if (lacksTrain && trainsOfStops.length === 1)
    reading.options = { ...options, train: options.train ?? trainsOfStops[0] };
  return reading;
}

async function storeBook({ tx, importId }: FileImport, book: StationBook): Promise<Change[]> {
  await storeAdditions(tx, book, importId);
  return [new Change("stations", book.added.length), new Change("aliases", book.addedAliases.length)];
}

function comingDatesQuestion(lastDate: string): Question {
  return {
    text: `This file has departures that have not left, up to ${lastDate}. Are those figures the bookings so far, or the whole demand that you expect?`,
    flag: "--kind bookings|demand",
    choices: [
      { label: "Bookings so far", options: { kind: "bookings" } },
      { label: "Expected demand", options: { kind: "demand" } },
    ],
  };
}

const IMPORTERS: Record<ImportKind, Importer> = {
  async gtfs(file, book) {
    const { tx, importId, options, ledger } = file;
    const timetable = await readFeed(file.source, book, ledger, options, file.onProgress);
    return [
      ...(await storeBook(file, book)),
      ...(await storeFeed(tx, importId, timetable, options, ledger.notes)),
    ];
  },

  async stops(file, book) {
    const trains = (await readStops(await open(file, "stops"), book, file.options.seats)).map((train) => {
      const name = train.name || fileTrainName(file.source);
      file.trainsOfStops.push(name);
      return { ...train, name: prefixed(name, file.options.prefix) };
    });
    const names = new Set(trains.map(({ name }) => nameKey(name)));
    const returns = file.options.withReverse
      ? trains.map(reverseTrain).filter(({ name }) => !names.has(nameKey(name)))
      : [];
    return [
      ...(await storeBook(file, book)),
      await storeTrains(file.tx, file.importId, [...trains, ...returns], file.ledger.notes),
    ];
  },

  async stations(file, book) {
    await readStations(await open(file, "stations"), book);
    return storeBook(file, book);
  },

  async coaches(file, book) {
    const { tx, importId, options, ledger } = file;
    const matcher = new TrainMatcher(await loadTrains(tx), book, ledger, options);
    const trains = await readCoaches(await open(file, "coaches"), matcher, book);
    return [...(await storeBook(file, book)), await storeTrains(tx, importId, [...trains.values()])];
  },

  async seats(file, book) {
    const { tx, importId } = file;
    const trains = await loadTrains(tx);
    const found = await readSeats(
      await open(file, "seats"),
      new TrainMatcher(trains, book, file.ledger, file.options),
    );
    if (found.every(({ date }) => date === null))
      return [
        ...(await storeBook(file, book)),
        await storeTrains(tx, importId, withUsualSeats(trains, found), file.ledger.notes, {
          namesTrains: true,
        }),
      ];
    const rows = found.map(({ train, classIndex, date, seats }) => ({
      classId: trains[train]!.classes[classIndex]!.id,
      date: date!,
      seats,
    }));
    return [...(await storeBook(file, book)), await storeDatedSeats(tx, importId, rows)];
  },

  async fares(file, book) {
    const trains = await loadTrains(file.tx);
    const fares = await readFares(
      await open(file, "fares"),
      book,
      new TrainMatcher(trains, book, file.ledger, file.options),
      file.options,
    );
    return [...(await storeBook(file, book)), await storeFares(file.tx, file.importId, fares, trains)];
  },

  async buckets(file, book) {
    const changes = await importBuckets(
      file.tx,
      file.importId,
      await open(file, "buckets"),
      book,
      file.options,
    );
    return [...(await storeBook(file, book)), ...changes];
  },

  async demand(file, book) {
    const { tx, importId, options, ledger, onProgress } = file;
    const reading = await open(file, "demand");
    const { alsoHolds = [] } = reading.table;
    const missing = alsoHolds.includes("stops")
      ? await trainsOfReport(file, book)
      : options.createMissing
        ? await missingTrains(file, reading, book)
        : [];
    const changes = [
      ...(await storeBook(file, book)),
      ...(missing.length > 0 ? [await storeTrains(tx, importId, missing)] : []),
    ];
    const trains = await loadTimetabledTrains(tx);
    const writer = new DemandWriter(tx, trains, importId, options.merge ? 0 : file.firstImportId);
    const matcher = new TrainMatcher(trains, book, ledger, { ...options, canCreateTrains: true });
    const dates = new DepartureDates(reading, matcher);
    let lastDate = "";
    await readDemand(
      { ...dates.reading, onProgress: (share) => onProgress(READING_SHARE * share) },
      dates.place,
      (days, share) => {
        onProgress(READING_SHARE + (1 - READING_SHARE) * share);
        for (const { date } of days) if (date && date > lastDate) lastDate = date;
        return writer.write(
          days.map((day) => ({ ...day, unseen: dates.unseenTickets(day.train, day.date) })),
        );
      },
    );
    dates.notePartial();
    if (writer.dropped > 0)
      ledger.notes.add(
        `The file replaces whole days, so ${counted(writer.dropped, "stored figure")} for pairs that it lacks will count as 0. To keep them, merge instead (--merge).`,
      );
    if (!options.kind && lastDate > tx.clock.today)
      ledger.ask("coming dates", () => comingDatesQuestion(lastDate));
    // Its rows are the demand's titles, so they are not counted a second time.
    const seats =
      alsoHolds.includes("seats") && options.seats === undefined
        ? await IMPORTERS.seats(
            { ...file, options: reportOptions(options), ledger: new Ledger(), onProgress: () => {} },
            await loadBook(tx),
          )
        : [];
    return [...changes, writer.change, ...seats.slice(-1)];
  },

  async bookings(file, book) {
    const changes = await importBookings(
      file.tx,
      file.importId,
      await open(file, "bookings"),
      book,
      file.options,
    );
    return [...(await storeBook(file, book)), ...changes];
  },
};

export async function importFile(file: FileImport, kind: ImportKind): Promise<Change[]> {
  const book = await loadBook(file.tx);
  book.learn(file.options.stations);
  return IMPORTERS[kind](file, book);
}
