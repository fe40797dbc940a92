import { indexesWhere, largest } from "@/lib/collections";
import type { Ticket } from "@/lib/rail/network/line";
import { segmentLoads, usesSegment } from "@/lib/rail/network/tickets";
import { weekdayOf } from "@/lib/service-date";
import { fullDays, soldOutByQuota } from "./infer-sold-out";
import type { DatedSales } from "./sales-day";
import { unconstrain } from "./unconstrain";

/** What held sales back, for the days that have no sold-out flags or waiting lists. */
export interface SalesLimits {
  /** The seats by segment on a past date; empty if not known. */
  seatsOn?: (date: string) => readonly number[];
  /** The quotas by ticket that were on sale for a past date. */
  quotasOn?: (date: string) => ArrayLike<number> | undefined;
}

export interface CorrectedDay {
  date: string;
  /** These are by ticket. NaN marks one that was not on sale. */
  sales: Float64Array;
  demand: Float64Array;
  /** These two are absent if nothing sold out. */
  soldOut?: Uint8Array;
  /** The variance of each estimate of demand. */
  doubt?: Float64Array;
}

/**
 * Turns sales into demand. A waiting list is added as it stands. A ticket that is flagged as sold out, or else sold
 * its quota, is corrected by censored-data EM. On the other days, a full segment is corrected in the same way.
 */
export function correctSales(
  tickets: readonly Ticket[],
  days: readonly DatedSales[],
  { seatsOn, quotasOn }: SalesLimits = {},
): CorrectedDay[] {
  const corrected = days.map(({ date, passengers }): CorrectedDay => ({
    date,
    sales: passengers,
    demand: passengers,
  }));
  const censored = days.map(({ date, passengers, soldOut, waitlisted }, index) => {
    const day = corrected[index]!;
    const quotas = soldOut || waitlisted ? undefined : quotasOn?.(date);
    const flags = quotas ? soldOutByQuota(passengers, quotas) : soldOut?.slice();
    if (!flags && !waitlisted) return undefined;
    for (let ticket = 0; ticket < tickets.length; ticket++) {
      const waiting = waitlisted?.[ticket] ?? 0;
      if (waiting === 0 && !flags?.[ticket]) continue;
      // A ticket with no quota was closed, which says nothing of its demand.
      const isClosed = quotas?.[ticket] === 0;
      if (isClosed) editable(day).demand[ticket] = NaN;
      else markSoldOut(day, ticket, passengers[ticket]! + waiting, 0);
      if (flags && (isClosed || waiting > 0)) flags[ticket] = 0;
    }
    return flags;
  });
  if (censored.some(Boolean)) correctTickets(tickets.length, corrected, censored);
  if (seatsOn) {
    const isUntold = days.map(
      ({ soldOut, waitlisted }, day) => !soldOut && !waitlisted && !censored[day]?.includes(1),
    );
    correctSegments(
      tickets,
      corrected.filter((_, day) => isUntold[day]),
      seatsOn,
    );
  }
  return corrected;
}

/** Most days need no correction, and share the caller's array until they do. */
function editable(day: CorrectedDay): CorrectedDay {
  if (day.demand === day.sales) day.demand = day.sales.slice();
  return day;
}

function markSoldOut(day: CorrectedDay, ticket: number, demand: number, doubt: number): void {
  editable(day).demand[ticket] = demand;
  (day.soldOut ??= new Uint8Array(day.sales.length))[ticket] = 1;
  (day.doubt ??= new Float64Array(day.sales.length))[ticket] = doubt;
}

function correctTickets(
  ticketCount: number,
  days: CorrectedDay[],
  censored: (Uint8Array | undefined)[],
): void {
  const weekdays = days.map(({ date }) => weekdayOf(date) - 1);
  for (let ticket = 0; ticket < ticketCount; ticket++) {
    if (!censored.some((flags) => flags?.[ticket])) continue;
    const offered = indexesWhere(days, ({ demand }) => !Number.isNaN(demand[ticket]));
    const series = offered.map((day) => ({
      value: days[day]!.demand[ticket]!,
      isCensored: censored[day]?.[ticket] === 1,
      group: weekdays[day],
    }));
    unconstrain(series).forEach(({ mean, variance }, place) => {
      if (series[place]!.isCensored) markSoldOut(days[offered[place]!]!, ticket, mean, variance);
    });
  }
}

/** With 0 for the tickets that were not on sale. */
function offeredOnly(sales: Float64Array): Float64Array {
  for (let ticket = 0; ticket < sales.length; ticket++)
    if (Number.isNaN(sales[ticket])) return sales.map((count) => count || 0);
  return sales;
}

/**
 * A full segment caps its load, not each ticket, so the load is corrected and its tickets grow in step. To correct
 * each of a hundred small tickets alone would count the same lost passengers many times over.
 */
function correctSegments(
  tickets: readonly Ticket[],
  days: CorrectedDay[],
  seatsOn: NonNullable<SalesLimits["seatsOn"]>,
): void {
  const segmentCount = largest(tickets.map(({ to }) => to));
  const seats = days.map(({ date }) => seatsOn(date));
  const loads = days.map(({ sales }) => segmentLoads(segmentCount, tickets, offeredOnly(sales)));
  const shares = loads.map((load, day) =>
    load.map((riders, segment) => (seats[day]![segment] ? riders / seats[day]![segment] : 0)),
  );
  // If people stand on the busiest segment, a quieter one that happens to match its seats is not full either.
  if (!fullDays(shares.map(largest))) return;
  const weekdays = days.map(({ date }) => weekdayOf(date) - 1);
  for (let segment = 0; segment < segmentCount; segment++) {
    const isFull = fullDays(shares.map((share) => share[segment]!));
    if (!isFull) continue;
    const own = loads.map((load) => load[segment]!);
    const riders = indexesWhere(tickets, (ticket) => usesSegment(ticket, segment));
    const series = own.map((value, day) => ({ value, isCensored: isFull[day]!, group: weekdays[day] }));
    unconstrain(series).forEach(({ mean, variance }, index) => {
      if (!isFull[index]) return;
      const day = days[index]!;
      for (const ticket of riders) {
        const share = day.sales[ticket]! / own[index]!;
        // Of several full segments, the one that turned most away decides.
        if (share * mean >= day.demand[ticket]!)
          markSoldOut(day, ticket, share * mean, share * share * variance);
      }
    });
  }
}
