import { MAX_DAYS_BEFORE } from "@/lib/demand/bookings/booking-curve";
import { daysBetween } from "@/lib/service-date";
import { memoize } from "../records/memoize";
import type { Reading } from "../records/read-records";
import type { TableRecord } from "../records/table-record";

const LEFT_OUT =
  "Some booking dates cannot be read, or fall after the date of travel. Their passengers count, but not toward the booking curve. For dates such as 01/02/2025, give the date order.";

/**
 * Reads how many days before its date a record was booked, or null. Booking dates only shape the booking curve, so
 * a bad one does not stop the file.
 */
export function daysAheadReader({
  layout,
  ledger,
}: Reading): (record: TableRecord, date: string | null) => number | null {
  if (layout.columns.booking_date === undefined) return () => null;
  const dayNumber = memoize((date) => daysBetween("2000-01-01", date));
  return (record, date) => {
    if (date === null || record.raw("booking_date") === "") return null;
    const booked = record.bookingDate();
    if (booked !== undefined && booked <= date)
      return Math.min(MAX_DAYS_BEFORE, dayNumber(date) - dayNumber(booked));
    ledger.notes.add(LEFT_OUT);
    return null;
  };
}
