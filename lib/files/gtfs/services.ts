import { entryOf, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { runsOn, type Calendar } from "@/lib/rail/network/calendar";
import { datesFrom, isServiceDate, weekdayOf, WEEKDAYS } from "@/lib/service-date";
import { quoted } from "@/lib/text";
import { memoize } from "../records/memoize";
import { numberIn, type Feed, type FeedRow } from "./feed";

const DAY_COLUMNS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/** Feeds write "for ever" as a far year. Merged services are compared over this many days at most. */
const MAX_SPAN_DAYS = 1100;

const parseFeedDate = memoize((written) => {
  const text = written.replace(/-|\.0$/g, "");
  const date =
    /^\d{8}$/.test(text) && text >= "22"
      ? "2199-12-31"
      : `${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}`;
  return isServiceDate(date) ? date : undefined;
});

function dateIn(row: FeedRow, column: string, line: number): string {
  const date = parseFeedDate(row(column));
  if (!date)
    throw new InputError(
      `line ${line}, column ${column}: ${quoted(row(column))} is not a date such as 20250131`,
    );
  return date;
}

/** The days of each service, from either calendar file or both. */
export async function readServices(feed: Feed): Promise<Map<string, Calendar>> {
  const services = new Map<string, Calendar>();
  await feed.read("calendar.txt", ["service_id", "start_date", "end_date", ...DAY_COLUMNS], (row, line) => {
    const operatingDays = WEEKDAYS.filter((weekday) => numberIn(row, DAY_COLUMNS[weekday - 1]!) === 1);
    services.set(row("service_id"), {
      operatingDays,
      validFrom: dateIn(row, "start_date", line),
      validTo: dateIn(row, "end_date", line),
      exceptions: [],
    });
  });
  await feed.read("calendar_dates.txt", ["service_id", "date", "exception_type"], (row, line) => {
    const service = entryOf(services, row("service_id"), () => ({
      operatingDays: [],
      validFrom: null,
      validTo: null,
      exceptions: [],
    }));
    service.exceptions.push({ date: dateIn(row, "date", line), runs: numberIn(row, "exception_type") === 1 });
  });
  return services;
}

const dayOf = memoize((date) => ({ date, weekday: weekdayOf(date) }));
/** A national feed has thousands of services, which start on few dates. */
const daysFrom = memoize((first) => datesFrom(first, MAX_SPAN_DAYS).map(dayOf));

/** The first day that any of these services speaks of. */
export function firstDayOf(services: Iterable<Calendar>): string | undefined {
  let first: string | undefined;
  for (const { validFrom, exceptions } of services)
    for (const date of [validFrom, ...exceptions.map((exception) => exception.date)])
      if (date !== null && date < (first ?? "9")) first = date;
  return first;
}

export function shareADay(a: Calendar, b: Calendar): boolean {
  const bothRun = (date: string): boolean => runsOn(a, date) && runsOn(b, date);
  if ([...a.exceptions, ...b.exceptions].some(({ date, runs }) => runs && bothRun(date))) return true;
  if (!a.validFrom || !b.validFrom) return false;
  const weekdays = a.operatingDays.filter((weekday) => b.operatingDays.includes(weekday));
  return daysFrom(a.validFrom > b.validFrom ? a.validFrom : b.validFrom).some(
    ({ date, weekday }) =>
      date <= a.validTo! && date <= b.validTo! && weekdays.includes(weekday) && bothRun(date),
  );
}

/** One calendar for the days on which any of these services runs: the weekdays that mostly do, and exceptions. */
export function mergeServices(services: Calendar[]): Calendar {
  const added = services.flatMap(({ exceptions }) =>
    exceptions.flatMap(({ date, runs }) => (runs ? [date] : [])),
  );
  const bounds = [
    ...added,
    ...services.flatMap(({ validFrom, validTo }) => (validFrom && validTo ? [validFrom, validTo] : [])),
  ].sort();
  const [validFrom, validTo] = [bounds[0], bounds.at(-1)];
  if (!validFrom || !validTo) return { operatingDays: [], validFrom: null, validTo: null, exceptions: [] };

  const overrides = services.map(
    ({ exceptions }) => new Map(exceptions.toReversed().map(({ date, runs }) => [date, runs])),
  );
  const span = daysFrom(validFrom).filter(({ date }) => date <= validTo);
  const later = unique(overrides.flatMap((dates) => [...dates.keys()]))
    .filter((date) => date <= validTo && date > (span.at(-1)?.date ?? validTo))
    .sort();
  const days = [...span, ...later.map(dayOf)].map(({ date, weekday }) => ({
    date,
    weekday,
    runs: services.some(
      (service, index) =>
        overrides[index]!.get(date) ??
        (service.operatingDays.includes(weekday) && date >= service.validFrom! && date <= service.validTo!),
    ),
  }));
  const operatingDays = WEEKDAYS.filter(
    (weekday) => days.reduce((lead, day) => lead + (day.weekday !== weekday ? 0 : day.runs ? 1 : -1), 0) > 0,
  );
  const exceptions = days
    .filter((day) => day.runs !== operatingDays.includes(day.weekday))
    .map((day) => ({ date: day.date, runs: day.runs }));
  return { operatingDays, validFrom, validTo, exceptions };
}
