import { unique } from "@/lib/collections";
import { ticketName, type Stop, type Ticket } from "@/lib/rail/network/line";
import { listedFew } from "@/lib/text";
import type { SoldOutSummary } from "../history/summarise-sold-out";
import type { ExpectedEvent } from "./forecast";

const NAMED_TICKETS = 3;

interface Weaknesses {
  soldOut: readonly SoldOutSummary[];
  /** Of the days that are forecast. */
  events: readonly (ExpectedEvent | undefined)[];
  /** The tickets that have no history, of their own or borrowed. */
  unknown?: readonly number[];
}

/** Where a forecast has too little to go on, in sentences. */
export function forecastWarnings(
  { stops, tickets }: { stops: readonly Pick<Stop, "name">[]; tickets: readonly Ticket[] },
  { soldOut, events, unknown = [] }: Weaknesses,
): string[] {
  function named(indexes: readonly number[]): string {
    return listedFew(
      indexes.map((ticket) => ticketName(stops, tickets[ticket]!)),
      NAMED_TICKETS,
    );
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
