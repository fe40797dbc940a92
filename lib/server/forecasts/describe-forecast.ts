import type { MethodId } from "@/lib/demand/forecasting/methods";
import { ticketName, type Stop } from "@/lib/rail/line";
import { ticketsOf } from "@/lib/rail/tickets";
import { counted, listed } from "@/lib/text";
import type { Outlook } from "./load-forecaster";

const NAMED_TICKETS = 3;

/** What went into one date's forecast. A plan keeps it. */
export interface ForecastFacts {
  method: MethodId;
  event: string | null;
  lender: string | null;
  /** The notes of the planner's adjustments. */
  adjustments: string[];
}

/** The facts of a date's forecast, and where it is weak. */
export function describeForecast(
  stops: readonly Stop[],
  { own, borrowed, lender, soldOut, adjustmentsOn, eventOn }: Outlook,
  date: string,
): { facts: ForecastFacts; notes: string[] } {
  function named(indexes: number[]): string {
    const tickets = ticketsOf(stops);
    const names = indexes.slice(0, NAMED_TICKETS).map((ticket) => ticketName(stops, tickets[ticket]!));
    return listed(
      indexes.length > NAMED_TICKETS ? [...names, counted(indexes.length - NAMED_TICKETS, "other")] : names,
    );
  }
  const event = eventOn(date);
  const always = soldOut.filter(({ isAlways }) => isAlways).map(({ ticket }) => ticket);
  const notes = [];
  if (always.length > 0) notes.push(`Always sold out, so the forecast is likely too low: ${named(always)}.`);
  if (borrowed.unknown.length > 0)
    notes.push(`No history to forecast from, and none borrowed: ${named(borrowed.unknown)}.`);
  if (event?.from === "nothing")
    notes.push(
      `${event.name} has no stated change and is not in this train's history, so it is forecast as an ordinary day with a wider range.`,
    );
  const adjustments = adjustmentsOn(date).map(({ note }) => note);
  return { facts: { method: own.method, event: event?.name ?? null, lender, adjustments }, notes };
}
