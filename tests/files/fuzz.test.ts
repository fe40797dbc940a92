import { gzipSync } from "node:zlib";
import { utils, write } from "@e965/xlsx";
import { InputError } from "@/lib/errors";
import { readBookings } from "@/lib/files/bookings/read-bookings";
import { readBuckets } from "@/lib/files/buckets/read-buckets";
import { readCoaches } from "@/lib/files/coaches/read-coaches";
import { placeOnTrains, readDemand } from "@/lib/files/demand/read-demand";
import { readFares } from "@/lib/files/fares/read-fares";
import { TABLE_KINDS } from "@/lib/files/fields";
import { readFeed } from "@/lib/files/gtfs/read-feed";
import { guessKind } from "@/lib/files/layout/guess-kind";
import { StationBook } from "@/lib/files/matching/station-book";
import { TrainMatcher } from "@/lib/files/matching/train-matcher";
import { Ledger } from "@/lib/files/records/ledger";
import { openReading } from "@/lib/files/records/open-reading";
import { readSeats } from "@/lib/files/seats/read-seats";
import { readStations } from "@/lib/files/stops/read-stations";
import { readStops } from "@/lib/files/stops/read-stops";
import { toCsv } from "@/lib/files/write/csv";
import { TEMPLATES } from "@/lib/files/write/templates";
import { seededRandom } from "@/lib/statistics/random";
import { EXAMPLE_FEED, zipOf } from "../support/feeds";
import { fileOf, trainsIn } from "../support/files";

const RUNS = 50 * Number(process.env.PROPERTY_RUNS ?? 1);
const CELLS = [
  "",
  "-",
  "0",
  "-7",
  "1,5",
  "1.234",
  "1e400",
  "Total",
  "Sum",
  "origin",
  "refund",
  "01/02/03",
  "2025-02-30",
  "45660",
  "08:00",
  "Midtown",
  "__proto__",
  "constructor",
  "=1+1",
  "北京",
  "x".repeat(300),
  "From \\ To",
  "(",
  "\n",
];
const MATRIX = [
  ["From \\ To", "Midtown", "Southtown", "Total"],
  ["Northtown", "1", "2", "3"],
  ["Midtown", "", "4", "4"],
];

// The workbook library remarks on each damaged record.
beforeAll(() => void jest.spyOn(console, "error").mockImplementation(() => {}));

const random = seededRandom(2025);
const below = (limit) => Math.floor(random() * limit);
const pick = (items) => items[below(items.length)];

/** A table after a few slips: cells changed, added or lost, and rows doubled or lost. */
function mutated(table) {
  const rows = table.map((row) => [...row]);
  for (let slips = 1 + below(3); slips > 0 && rows.length > 0; slips--) {
    const row = pick(rows);
    pick([
      () => (row[below(row.length)] = pick(CELLS)),
      () => (row[below(row.length)] = pick(CELLS)),
      () => row.splice(below(row.length), below(3), ...(below(2) ? [pick(CELLS)] : [])),
      () => rows.splice(below(rows.length + 1), 0, [...row]),
      () => rows.splice(below(rows.length), 1),
    ])();
  }
  return rows;
}

function damaged(content) {
  const bytes = Buffer.from(content);
  for (let hits = below(4); hits > 0; hits--) bytes[below(bytes.length)] = below(256);
  return below(4) === 0 ? bytes.subarray(0, below(bytes.length)) : bytes;
}

/** Reads a table as an import would. Any error but the user's is passed on, with the content that caused it. */
async function attempt(kind, content) {
  const [book, ledger] = [new StationBook(), new Ledger()];
  const matcher = new TrainMatcher(await trainsIn(toCsv(TEMPLATES.stops), {}, book), book, ledger, {});
  const outcome = { ledger, passengers: 0, isAccepted: false };
  try {
    const reading = (outcome.reading = await openReading(fileOf(content), kind, {}, ledger));
    guessKind(reading.table.sample, "");
    await {
      stops: () => readStops(reading, book),
      stations: () => readStations(reading, book),
      seats: () => readSeats(reading, matcher),
      bookings: async () => {
        for (const { entries } of await readBookings(reading, matcher))
          entries.forEach(({ passengers }) => (outcome.passengers += passengers));
      },
      fares: () => readFares(reading, book, matcher, {}),
      coaches: () => readCoaches(reading, matcher, book),
      buckets: () => readBuckets(reading, book, matcher, { faresOf: () => [] }),
      demand: () =>
        readDemand(reading, placeOnTrains(matcher), (days) => {
          for (const { pairs } of days) pairs.forEach(({ passengers }) => (outcome.passengers += passengers));
        }),
    }[kind]();
    outcome.isAccepted = true;
  } catch (error) {
    if (!(error instanceof InputError)) throw new Error(JSON.stringify(String(content)), { cause: error });
  }
  return outcome;
}

// Nearly any slip in the template's one set of buckets spoils its shares, so here each row is a set of its own.
const SOURCES = {
  ...TEMPLATES,
  buckets: [
    TEMPLATES.buckets[0],
    ...TEMPLATES.fares.slice(1).map((row) => [...row.slice(0, 4), "Full", "100%", "90%"]),
  ],
};

test.each(TABLE_KINDS)(
  "a table of %s with slips is refused, or has every row accounted for",
  async (kind) => {
    let accepted = 0;
    for (let run = 0; run < RUNS; run++) {
      const { isAccepted, reading, ledger, passengers } = await attempt(kind, toCsv(mutated(SOURCES[kind])));
      if (!isAccepted || reading.layout.spread) continue;
      const rowsRead = reading.table.sample.filter(({ line }) => line >= reading.layout.firstLine).length;
      expect(ledger.tally()).toMatchObject({ rowsRead, rowsBad: 0, passengers: expect.closeTo(passengers) });
      accepted += 1;
    }
    expect(accepted).toBeGreaterThan(RUNS / 10);
  },
);

test("a matrix with slips is refused, or gives the passengers that it reports", async () => {
  for (let run = 0; run < RUNS; run++) {
    const { isAccepted, ledger, passengers } = await attempt("demand", toCsv(mutated(MATRIX)));
    expect(passengers).toBeCloseTo(isAccepted ? ledger.passengers : 0);
  }
});

test.each(["csv", "gzip", "xlsx", "xls", "ods"])(
  "damaged %s raises only the user's errors",
  async (format) => {
    const workbook = utils.book_new(utils.aoa_to_sheet(TEMPLATES.demand));
    const text = toCsv(TEMPLATES.demand);
    const content =
      { csv: text, gzip: gzipSync(text) }[format] ?? write(workbook, { type: "buffer", bookType: format });
    expect(await attempt("demand", content)).toMatchObject({ isAccepted: true, passengers: 630 });
    for (let run = 0; run < RUNS / 3; run++) await attempt("demand", damaged(content));
  },
);

test("a feed with slips is refused, or has every trip accounted for", async () => {
  for (let run = 0; run < RUNS; run++) {
    const name = pick(Object.keys(EXAMPLE_FEED));
    const rows = mutated(
      EXAMPLE_FEED[name]
        .trim()
        .split("\n")
        .map((line) => line.split(",")),
    );
    const zip = zipOf({ ...EXAMPLE_FEED, [name]: toCsv(rows) });
    const ledger = new Ledger();
    const outcome = await readFeed(fileOf(run % 5 ? zip : damaged(zip)), new StationBook(), ledger, {}).catch(
      (error) => {
        if (!(error instanceof InputError)) throw new Error(`${name}: ${toCsv(rows)}`, { cause: error });
      },
    );
    if (!outcome) continue;
    expect(outcome.trains.flatMap(({ tripIds }) => tripIds)).toHaveLength(ledger.rowsUsed);
    expect(ledger.tally().rowsRead).toBe(name === "trips.txt" ? rows.length - 1 : 3);
  }
});
