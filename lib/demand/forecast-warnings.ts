import { unique } from "@/lib/collections";
import { ticketName, type Stop, type Ticket } from "@/lib/rail/line";
import { counted, listed } from "@/lib/text";
import type { EventOutlook } from "./forecast";
import type { SoldOutSummary } from "./sold-out/summarise-sold-out";

const NAMED_TICKETS = 3;

interface Weaknesses {
  soldOut: readonly SoldOutSummary[];
  /** Of the days that are forecast. */
  events: readonly (EventOutlook | undefined)[];
  /** The tickets that have no history, of their own or borrowed. */
  unknown?: readonly number[];
}

/** Where a forecast has too little to go on, in sentences. */
export function forecastWarnings(
  { stops, tickets }: { stops: readonly Pick<Stop, "name">[]; tickets: readonly Ticket[] },
  { soldOut, events, unknown = [] }: Weaknesses,
): string[] {
  function named(indexes: readonly number[]): string {
    const names = indexes.slice(0, NAMED_TICKETS).map((ticket) => ticketName(stops, tickets[ticket]!));
    const others = indexes.length - names.length;
    return listed(others > 0 ? [...names, counted(others, "other")] : names);
  }
  const always = soldOut.filter(({ isAlways }) => isAlways).map(({ ticket }) => ticket);
  const unseen = unique(events.flatMap((event) => (event?.from === "nothing" ? event.name : [])));
  return [
    ...(always.length > 0 ? [`Always sold out, so the forecast is likely too low: ${named(always)}.`] : []),
    ...(unknown.length > 0 ? [`No history to forecast from, and none borrowed: ${named(unknown)}.`] : []),
    ...unseen.map(
      (name) =>
        `${name} has no stated change and is not in this train's history, so it is forecast as an ordinary day with a wider range.`,
    ),
  ];
}
