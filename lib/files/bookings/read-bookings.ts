import { entryOf } from "@/lib/collections";
import { eventKey, type ReferencedEntry } from "@/lib/demand/bookings/booking-ledger";
import { InputError } from "@/lib/errors";
import { MAX_SEATS } from "@/lib/rail/network/line";
import { demandValuesReader } from "../demand/demand-values";
import { DepartureDates } from "../demand/departure-dates";
import { columnName } from "../layout/layout";
import type { TrainMatcher } from "../matching/train-matcher";
import { readRecords, type Reading } from "../records/read-records";

/** The rows of one train, class and date. */
export interface BookedDeparture {
  train: number;
  classIndex: number;
  date: string;
  entries: ReferencedEntry[];
  /** Tickets that are boarded on dates that the file does not have. */
  unseen?: Set<number>;
}

/** Reads the sales so far of departures, if all of the table is sound. Of rows that are the same event, the last holds. */
export async function readBookings(reading: Reading, matcher: TrainMatcher): Promise<BookedDeparture[]> {
  const { ledger, layout } = reading;
  const dates = new DepartureDates(reading, matcher);
  const valuesOf = demandValuesReader(reading);
  const departures = new Map<
    string,
    BookedDeparture & {
      events: Map<string, ReferencedEntry>;
      net: Map<number, { total: number; line: number }>;
    }
  >();
  await readRecords(dates.reading, (record) => {
    const values = valuesOf(record);
    const target = values && dates.place(record, values.passengers, values);
    if (!target || record.failed) return;
    const { date, passengers, waitlisted, daysAhead } = values;
    if (date === null)
      throw new InputError(
        "bookings need the date of their departure. Add a date column, or give the date (--date)",
      );
    if (!Number.isInteger(passengers))
      return record.fault("passengers", `${passengers} is not a whole number of tickets`);
    const { train, classIndex, pair: ticket } = target;
    const departure = entryOf(departures, `${train} ${classIndex} ${date}`, () => ({
      train,
      classIndex,
      date,
      entries: [],
      events: new Map(),
      net: new Map(),
    }));
    const entry = {
      ticket,
      passengers,
      waitlisted,
      daysAhead,
      reference: (record.has("reference") && record.text("reference")) || null,
      bucket: record.text("bucket") || undefined,
    };
    if (entry.reference === null) {
      const net = entryOf(departure.net, ticket, () => ({ total: 0, line: record.row.line }));
      net.total += passengers;
      if (passengers < 0) net.line = record.row.line;
    } else {
      const key = eventKey(entry);
      const earlier = departure.events.get(key);
      if (earlier) {
        ledger.passengers += passengers - earlier.passengers;
        Object.assign(earlier, entry);
        return record.setAside("repeated", passengers);
      }
      departure.events.set(key, entry);
    }
    departure.entries.push(entry);
    ledger.passengers += passengers;
  });

  const column =
    layout.columns.passengers === undefined
      ? undefined
      : columnName(layout.headers, layout.columns.passengers);
  for (const { net, events } of departures.values()) {
    for (const { total, line } of net.values()) {
      if (total < 0 && events.size === 0)
        ledger.retract({
          line,
          column,
          cause: `the bookings of this pair come to ${total}. A cancellation needs its sale in the file, or else a reference`,
        });
      if (total > MAX_SEATS)
        ledger.retract({
          line,
          column,
          cause: `the bookings of this pair are more than the limit of ${MAX_SEATS.toLocaleString("en-GB")}`,
        });
    }
  }
  // No sales so far is a sound thing for a reservation system to report.
  if (ledger.tally().rowsRead > 0) ledger.requireSound();
  const booked = [...departures.values()].map(({ train, classIndex, date, entries }) => ({
    train,
    classIndex,
    date,
    entries,
    unseen: dates.unseenTickets(train, date),
  }));
  dates.notePartial();
  return booked;
}
