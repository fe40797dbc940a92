import { indexesWhere, sumOver, zeros } from "@/lib/collections";
import { listedFew } from "@/lib/text";
import type { DepartureInputs } from "../network/departure-inputs";
import { segmentName, ticketName, type Ticket } from "../network/line";
import { segmentLoads } from "../network/tickets";
import type { Terms } from "../policy/policy";
import { leastQuota, mostQuota, type AppliedLimits, type LimitedTicket } from "./applied-limits";
import { describeLeast, describeMost } from "./limit-conflicts";
import { resolveLimits, salesOf } from "./resolve-limits";

const NAMED = 3;

/**
 * Limits once some tickets are sold. A sale cannot be taken back, so it never conflicts with a limit: the seats held
 * back give way to it, then minimums and pins, and a segment or cap that is oversold takes no more.
 */
export function withSales(
  { stops, strays }: Pick<DepartureInputs, "stops" | "strays">,
  tickets: readonly Ticket[],
  unsoldLimits: AppliedLimits,
  sales: readonly number[],
  notes: string[],
): AppliedLimits {
  const sellable = unsoldLimits.sellable.map((seats, segment) =>
    Math.max(0, seats - (strays?.[segment] ?? 0)),
  );
  const given = { ...unsoldLimits, sellable };
  const loads = segmentLoads(given.sellable.length, tickets, sales);
  const unsold = given.sellable.map((seats, segment) => Math.max(0, seats - loads[segment]!));
  const oversold = given.sellable.map((seats, segment) => Math.max(0, loads[segment]! - seats));
  const heldBack = given.heldBack.map((seats, segment) => Math.min(seats, unsold[segment]!));
  const free = unsold.map((seats, segment) => seats - heldBack[segment]!);
  const room = given.caps.map((cap) => Math.max(0, cap.max - sumOver(cap.tickets, sales)));

  const members = given.caps.map((cap) => new Set(cap.tickets));
  const overtaken: string[] = [];
  function fitted(limit: LimitedTicket, sold: number): LimitedTicket {
    const { ticket, pin } = limit;
    const { from, to } = tickets[ticket]!;
    const groups = indexesWhere(members, (own) => own.has(ticket));
    const wanted = Math.max(0, leastQuota(limit) - sold);
    const kept = Math.min(wanted, ...free.slice(from, to), ...groups.map((cap) => room[cap]!));
    for (let segment = from; segment < to; segment++) free[segment]! -= kept;
    for (const cap of groups) room[cap]! -= kept;
    if (kept < wanted || sold > mostQuota(limit))
      overtaken.push(
        `${kept < wanted ? describeLeast(limit) : describeMost(limit)} on ${ticketName(stops, tickets[ticket]!)}`,
      );
    const withSold = sold > 0 ? { ...limit, sold } : limit;
    return kept < wanted
      ? { ...withSold, pin: undefined, max: pin ?? limit.max, min: sold + kept }
      : withSold;
  }
  const byTicket = new Map(given.tickets.map((limit) => [limit.ticket, limit]));
  const limited: LimitedTicket[] = [];
  sales.forEach((sold, ticket) => {
    const limit = byTicket.get(ticket);
    if (limit) limited.push(fitted(limit, sold));
    else if (sold > 0) limited.push({ ticket, sold });
  });

  const excesses = indexesWhere(oversold, Boolean).map(
    (segment) => `${segmentName(stops, segment)} by ${oversold[segment]}`,
  );
  if (excesses.length > 0)
    notes.push(
      `Already oversold: ${listedFew(excesses, NAMED, "other segment")}. Those tickets are kept, and no more are sold there.`,
    );
  if (overtaken.length > 0)
    notes.push(`The tickets already sold come before ${listedFew(overtaken, NAMED, "other limit")}.`);
  return { ...given, heldBack, oversold, tickets: limited };
}

/** A departure's limits as far as they can hold. It is for a departure that must go on selling, so a conflict is no error. */
export function limitsThatHold(
  inputs: DepartureInputs,
  tickets: readonly Ticket[],
  terms: Terms,
): AppliedLimits {
  const sales = salesOf(inputs, tickets, terms, []) ?? zeros(tickets.length);
  return withSales(inputs, tickets, resolveLimits(inputs, tickets, terms, []), sales, []);
}
