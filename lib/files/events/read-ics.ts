import ICAL from "ical.js";
import { InputError, messageOf } from "@/lib/errors";
import { addDays } from "@/lib/service-date";

export interface NamedDays {
  name: string;
  first: string;
  last: string;
}

/** Stops a rule that repeats every second, or for ever. */
const MOST_REPEATS = 20_000;

/** The events of an iCalendar file that touch a period, with those that repeat spelled out. */
export function readIcs(text: string, from: string, to: string): NamedDays[] {
  try {
    const calendar = new ICAL.Component(ICAL.parse(text.replace(/^\uFEFF/, "")) as unknown[]);
    if (calendar.name !== "vcalendar") throw new Error("it does not start with BEGIN:VCALENDAR");
    const events = calendar.getAllSubcomponents("vevent").map((component) => new ICAL.Event(component));
    return events
      .filter((event) => !event.isRecurrenceException())
      .flatMap((event) => occurrencesOf(event, to))
      .filter(({ last }) => last >= from);
  } catch (error) {
    throw new InputError(
      `This is not an iCalendar (ICS) file that can be read: ${messageOf(error).slice(0, 200)}`,
    );
  }
}

function occurrencesOf(event: ICAL.Event, to: string): NamedDays[] {
  const found: NamedDays[] = [];
  const starts = event.iterator();
  for (let start = starts.next(); start && found.length < MOST_REPEATS; start = starts.next()) {
    const { item, startDate, endDate } = event.getOccurrenceDetails(start) as {
      item: ICAL.Event;
      startDate: ICAL.Time;
      endDate: ICAL.Time;
    };
    const first = startDate.toString().slice(0, 10);
    if (first > to) break;
    // An event's end is not part of it.
    const end = endDate.toString();
    const last = /^[\d-]{10}(T00:00:00Z?)?$/.test(end) ? addDays(end.slice(0, 10), -1) : end.slice(0, 10);
    if (item.component.getFirstPropertyValue("status") !== "CANCELLED")
      found.push({ name: item.summary || "Event", first, last: last < first ? first : last });
  }
  return found;
}
