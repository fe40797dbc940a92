import { sum } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { counted, firstFew, listed, quoted } from "@/lib/text";
import type { DepartureInputs } from "../network/departure-inputs";
import { segmentName, ticketName, type Ticket } from "../network/line";
import { segmentLoads, usesSegment } from "../network/tickets";
import {
  leastQuota,
  mostQuota,
  seatsForQuotas,
  type AppliedLimits,
  type LimitedTicket,
} from "./applied-limits";

interface LimitedTrain extends Pick<DepartureInputs, "stops" | "seats"> {
  tickets: readonly Ticket[];
  limits: AppliedLimits;
}

const MOST_CONFLICTS_TOLD = 3;
const MOST_LIMITS_TOLD = 5;

/**
 * Throws unless the limits can all hold. No quota ever makes room for another, so they can exactly when giving
 * every ticket its least quota breaks none of them.
 */
export function requireConsistentLimits(train: LimitedTrain): void {
  const conflicts = [...ticketConflicts(train), ...segmentConflicts(train), ...capConflicts(train)];
  if (conflicts.length === 0) return;
  const told = firstFew(conflicts, MOST_CONFLICTS_TOLD, (rest) => `And ${counted(rest, "more conflict")}.`);
  throw new InputError(`The limits cannot all hold. ${told.join(" ")}`);
}

export function describeLeast(limit: LimitedTicket): string {
  const least = leastQuota(limit);
  if (limit.sold === least) return `${least} already sold`;
  return limit.pin === least ? `a pin at ${least}` : `a minimum of ${least}`;
}

export function describeMost(limit: LimitedTicket): string {
  if (limit.closed) return "being closed";
  return limit.pin === mostQuota(limit) ? `a pin at ${limit.pin}` : `a maximum of ${limit.max}`;
}

function ticketConflicts({ stops, tickets, limits }: LimitedTrain): string[] {
  return limits.tickets.flatMap((limit) => {
    const excess = leastQuota(limit) - mostQuota(limit);
    if (excess <= 0) return [];
    const name = ticketName(stops, tickets[limit.ticket]!);
    return `${name} has ${describeLeast(limit)}, which is ${counted(excess, "seat")} too many for ${describeMost(limit)}.`;
  });
}

function segmentConflicts(train: LimitedTrain): string[] {
  const { stops, seats, tickets, limits } = train;
  const rides = limits.tickets.map(({ ticket }) => tickets[ticket]!);
  const needs = segmentLoads(seats.length, rides, limits.tickets.map(leastQuota));
  return seatsForQuotas(limits).flatMap((room, segment) => {
    const [count, blocked, heldBack] = [seats[segment]!, limits.blocked[segment]!, limits.heldBack[segment]!];
    if (blocked <= count && needs[segment]! <= room) return [];
    const name = `Segment ${segmentName(stops, segment)}`;
    if (blocked > count)
      return `${name} has ${counted(count, "seat")} but ${blocked} blocked: ${blocked - count} too many.`;
    const overbooked = limits.sellable[segment]! - (count - blocked);
    const changes = [
      blocked > 0 && `less ${blocked} blocked`,
      overbooked > 0 && `plus ${overbooked} overbooked`,
      heldBack > 0 && `less ${heldBack} held back for the pool`,
    ].filter(Boolean);
    const makeUp = changes.length > 0 ? ` (${counted(count, "seat")}, ${changes.join(", ")})` : "";
    const riders = limits.tickets.filter((_, position) => usesSegment(rides[position]!, segment));
    return `${name} is ${counted(needs[segment]! - room, "seat")} short: it has ${room} for quotas${makeUp}, but ${describeNeeds(train, riders)}.`;
  });
}

function capConflicts(train: LimitedTrain): string[] {
  return train.limits.caps.flatMap(({ name, tickets, max }) => {
    const inGroup = new Set(tickets);
    const members = train.limits.tickets.filter(({ ticket }) => inGroup.has(ticket));
    const excess = sum(members.map(leastQuota)) - max;
    if (excess <= 0) return [];
    return `The cap on ${quoted(name)} is ${counted(excess, "seat")} short: it allows ${max}, but ${describeNeeds(train, members)}.`;
  });
}

function describeNeeds({ stops, tickets }: LimitedTrain, limits: LimitedTicket[]): string {
  const needy = limits.filter((limit) => leastQuota(limit) > 0).sort((a, b) => leastQuota(b) - leastQuota(a));
  const told = firstFew(
    needy.map((limit) => `${describeLeast(limit)} on ${ticketName(stops, tickets[limit.ticket]!)}`),
    MOST_LIMITS_TOLD,
    (rest) => `limits on ${counted(rest, "more ticket")}`,
  );
  return `needs ${sum(needy.map(leastQuota))} for ${listed(told)}`;
}
