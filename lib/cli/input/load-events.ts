import { groupBy, unique } from "@/lib/collections";
import type { CalendarEvent } from "@/lib/demand/history/events";
import { placed } from "@/lib/errors";
import { readEvents, type TrainEvent } from "@/lib/files/events/read-events";
import type { DateOrder } from "@/lib/files/read-options";
import { nameKey } from "@/lib/rail/network/name-key";
import { quoted } from "@/lib/text";
import { warn } from "../output/print";
import { sourceAt } from "./source-at";

/** The events in a calendar file, if one is named. */
export async function loadEvents({
  events,
  dateOrder,
}: {
  events?: string;
  dateOrder?: DateOrder;
}): Promise<TrainEvent[]> {
  if (events === undefined) return [];
  const source = await sourceAt(events);
  const calendar = await readEvents(source, { dateOrder }).catch((error: unknown) => {
    throw placed(source.name, error);
  });
  for (const note of calendar.notes) warn(`${source.name}: ${note}`);
  return calendar.events;
}

/** Events of a train that the demand lacks are likely a slip, unless only one train was asked for. */
export function warnOfStrayEvents(
  flags: { events?: string; train?: string },
  events: readonly TrainEvent[],
  trains: readonly { train: string }[],
): void {
  const known = new Set(trains.map(({ train }) => nameKey(train)));
  for (const train of unique(events.map(({ train }) => train)))
    if (train && !known.has(nameKey(train)) && flags.train === undefined)
      warn(`${flags.events}: the demand has no train ${quoted(train)}.`);
}

/** Gives a train's own events and those of all trains. */
export function eventsByTrain(events: readonly TrainEvent[]): (name: string) => CalendarEvent[] {
  const marked = events.map((event) => ({ ...event, isOwn: event.train !== "" }));
  const general = marked.filter(({ isOwn }) => !isOwn);
  const own = groupBy(
    marked.filter(({ isOwn }) => isOwn),
    ({ train }) => nameKey(train),
  );
  return (name) => general.concat(own.get(nameKey(name)) ?? []);
}
