import { entryOf } from "@/lib/collections";
import { bucketKey, eventKey, type ReferencedEntry } from "@/lib/demand/bookings/booking-ledger";
import { describeLateBooking } from "@/lib/demand/bookings/word-of-sales";
import { InputError } from "@/lib/errors";
import { MAX_SEATS } from "@/lib/rail/network/line";
import { daysToBoarding } from "@/lib/rail/network/stop-times";
import { daysBetween } from "@/lib/service-date";
import { demandValuesReader } from "../demand/demand-values";
import { DepartureDates } from "../demand/departure-dates";
import { columnName } from "../layout/layout";
import type { TrainMatcher } from "../matching/train-matcher";
import { readRecords, type Reading } from "../records/read-records";
import type { TableRecord } from "../records/table-record";

/** The rows of one train, class and date. */
export interface BookedDeparture<Stray> {
  train: number;
  classIndex: number;
  date: string;
  /** The name of the deleted class whose rows these are. */
  formerClass: string | null;
  entries: (ReferencedEntry & { formerRide?: Stray; bookedOn?: string })[];
  /** Tickets that are boarded on dates that the file does not have. */
  unseen?: Set<number>;
}

/** Places a row that names a stop or a class which its train no longer has. It gives undefined for any other row. */
export type StrayPlacer<Stray> = (
  train: number,
  row: Record<"class" | "origin" | "destination" | "date", string>,
) => { classIndex: number; formerClass: string | null; pair: number; formerRide?: Stray } | undefined;

type Counts = Pick<ReferencedEntry, "passengers" | "waitlisted">;

const stationIn = (record: TableRecord, end: "origin" | "destination"): string =>
  record.raw(end) || record.raw(`${end}_code`);

/**
 * Reads the sales so far of departures, if all of the table is sound. Rows of one event add up. But a row that differs from an earlier one in
 * nothing but its counts corrects it, unless both are for one seat.
 */
export async function readBookings<Stray>(
  reading: Reading,
  matcher: TrainMatcher,
  placeStray?: StrayPlacer<Stray>,
): Promise<BookedDeparture<Stray>[]> {
  const { ledger, layout } = reading;
  const dates = new DepartureDates(reading, matcher);
  const valuesOf = demandValuesReader(reading);
  const countColumns = [layout.columns.passengers, layout.columns.waitlisted];
  const departures = new Map<
    string,
    BookedDeparture<Stray> & {
      /** By event, and then by all that a row says but its counts. */
      events: Map<string, { entry: ReferencedEntry; rows: Map<string, Counts> }>;
      net: Map<string, { total: number; line: number }>;
    }
  >();
  function strayIn(
    record: TableRecord,
    date: string | null,
  ): (ReturnType<StrayPlacer<Stray>> & { train: number }) | undefined {
    const train = placeStray && date ? matcher.knownTrain(record) : undefined;
    if (train === undefined) return undefined;

    const found = placeStray!(train, {
      class: record.raw("class"),
      origin: stationIn(record, "origin"),
      destination: stationIn(record, "destination"),
      date: date!,
    });
    return found && { ...found, train };
  }

  await readRecords(dates.reading, (record) => {
    const values = valuesOf(record);
    const stray = values && strayIn(record, values.date);
    const target = stray ?? (values && dates.place(record, values.passengers, values));
    if (!values || !target || record.failed) return;
    const { date, passengers, waitlisted, daysAhead } = values;
    if (date === null)
      throw new InputError(
        "bookings need the date of their departure. Add a date column, or give the date (--date)",
      );
    if (!Number.isInteger(passengers))
      return record.fault("passengers", `${passengers} is not a whole number of tickets`);
    const { train, classIndex, pair: ticket } = target;
    const bookedOn = record.raw("booking_date") ? record.bookingDate() : undefined;
    // A refund may well come after the train has left.
    if (
      bookedOn &&
      Math.max(passengers, waitlisted) > 0 &&
      bookedOn > date &&
      daysBetween(date, bookedOn) > daysToBoarding(matcher.trains[train]!, ticket)
    )
      return record.fault("booking_date", describeLateBooking(bookedOn, date));
    const formerClass = stray?.formerClass ?? null;
    // Stray tickets have no number here, so their stations tell them apart.
    const strayKey = stray?.formerRide
      ? `${stationIn(record, "origin")}\t${stationIn(record, "destination")}`
      : "";
    const departure = entryOf(
      departures,
      `${train} ${classIndex} ${date}${formerClass === null ? "" : ` ${formerClass}`}`,
      () => ({ train, classIndex, formerClass, date, entries: [], events: new Map(), net: new Map() }),
    );
    const entry = {
      ticket,
      passengers,
      waitlisted,
      daysAhead,
      reference: (record.has("reference") && record.text("reference")) || null,
      bucket: record.text("bucket") || undefined,
      formerRide: stray?.formerRide,
      bookedOn,
    };
    if (entry.reference === null) {
      const net = entryOf(departure.net, strayKey || String(ticket), () => ({
        total: 0,
        line: record.row.line,
      }));
      net.total += passengers;
      if (passengers < 0) net.line = record.row.line;
    } else {
      const event = entryOf(departure.events, `${eventKey(entry)}\t${bucketKey(entry)}\t${strayKey}`, () => ({
        entry,
        rows: new Map<string, Counts>(),
      }));
      const likeness = record.row.cells.filter((_, column) => !countColumns.includes(column)).join("\t");
      const earlier = event.rows.get(likeness);
      const isSeat =
        earlier?.passengers === passengers &&
        earlier.waitlisted === waitlisted &&
        Math.abs(passengers || waitlisted) === 1;
      event.rows.set(likeness, { passengers, waitlisted });
      if (event.entry !== entry) {
        const replaced = earlier && !isSeat ? earlier : { passengers: 0, waitlisted: 0 };
        event.entry.passengers += passengers - replaced.passengers;
        event.entry.waitlisted += waitlisted - replaced.waitlisted;
        ledger.passengers += passengers - replaced.passengers;
        if (replaced === earlier) record.setAside("repeated", passengers);
        else
          ledger.notes.add(
            "Rows of one reference and station pair were added up, as in a file with a row for each seat.",
          );
        return;
      }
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
  const booked = [...departures.values()].map(({ train, classIndex, formerClass, date, entries }) => ({
    train,
    classIndex,
    formerClass,
    date,
    entries,
    unseen: dates.unseenTickets(train, date),
  }));
  dates.notePartial();
  return booked;
}
