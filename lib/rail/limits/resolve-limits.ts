import { indexesWhere, sumOver, zeros } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { quoted } from "@/lib/text";
import { withoutNoise } from "@/lib/without-noise";
import { sharesOf, totalsByPair } from "../network/buckets";
import type { DepartureInputs } from "../network/departure-inputs";
import { apportionPairs, spreadOverBuckets } from "../network/even-buckets";
import type { Ticket } from "../network/line";
import { stretchName, stretchOf } from "../network/station-refs";
import { groupTest } from "../network/ticket-groups";
import type { Limits } from "../policy/limits";
import { NO_TERMS, type Terms } from "../policy/policy";
import type { AppliedLimits } from "./applied-limits";
import { limitedTickets } from "./limited-tickets";
import { shareLimits } from "./share-limits";

/** Finds the tickets and segments that the limits mean on one train, and notes those that mean none. Nothing is sold yet. */
export function resolveLimits(
  inputs: DepartureInputs,
  tickets: readonly Ticket[],
  terms: Terms,
  notes: string[],
): AppliedLimits {
  const [{ stops, seats }, { limits, selling }] = [inputs, terms];
  const { ticketLimits = [], caps = [], overbooking = 0 } = limits;
  const { poolShare = 0 } = selling;
  if (selling.rigid && (poolShare > 0 || selling.poolOnly || selling.releaseDays !== undefined))
    throw new InputError(
      "Rigid quotas have no pool, so they cannot have seats held back, station pairs that sell from the pool only, or a release point.",
    );
  if (selling.ceilings && (selling.rigid || poolShare > 0 || selling.poolOnly))
    throw new InputError(
      "Ceilings keep no seats, so they cannot be rigid, have seats held back, or leave some station pairs to the pool.",
    );
  const { own, ofPairs } = limitedTickets(stops, tickets, ticketLimits, notes);
  const shared = shareLimits(
    stops,
    tickets,
    own,
    ofPairs,
    ofPairs.length > 0 ? salesOf(inputs, tickets, terms, []) : undefined,
  );

  const blocked = zeros(seats.length);
  for (const block of limits.blocked ?? []) {
    const stretch = stretchOf(stops, block);
    if (!stretch) notes.push(`The train does not run ${stretchName(block)}, so no seats are blocked there.`);
    else for (let segment = stretch.from; segment < stretch.to; segment++) blocked[segment]! += block.seats;
  }
  const unblocked = seats.map((count, segment) => Math.max(0, count - blocked[segment]!));
  const sellable = unblocked.map((count) => count + Math.floor(withoutNoise(count * overbooking)));
  const heldBack = unblocked.map((count) => Math.ceil(withoutNoise(count * poolShare)));

  const capped = caps.map(({ name, tickets: group, max }, position) => ({
    name: name || `Group ${position + 1}`,
    tickets: indexesWhere(tickets, groupTest(stops, group)),
    max,
  }));
  for (const cap of capped)
    if (cap.tickets.length === 0)
      notes.push(`The cap on ${quoted(cap.name)} covers no station pair of this train.`);
  return {
    sellable,
    blocked,
    heldBack,
    oversold: zeros(seats.length),
    tickets: shared.limited,
    caps: [...capped, ...shared.caps],
    poolOnly: selling.poolOnly ? indexesWhere(tickets, groupTest(stops, selling.poolOnly)) : [],
  };
}

/** By segment: the seats, less those blocked, plus the overbooking allowance. */
export function sellableSeats(inputs: DepartureInputs, { blocked, overbooking }: Limits): number[] {
  return resolveLimits(inputs, [], { ...NO_TERMS, limits: { blocked, overbooking } }, []).sellable;
}

/** By ticket. Bookings are more recent than any tickets sold that were typed, so they take their place. */
export function salesOf(
  { stops, sold: booked, roundsPairsAlone }: DepartureInputs,
  tickets: readonly Ticket[],
  { sold: typed = [] }: Terms,
  notes: string[],
): number[] | undefined {
  if (booked || typed.length === 0) return booked;
  const sales = zeros(tickets.length);
  const { own, ofPairs } = limitedTickets(stops, tickets, typed, notes);
  for (const { ticket, sold = 0 } of own) sales[ticket] = sold;
  if (ofPairs.length === 0) return sales;
  const unnamed = zeros(tickets.length);
  for (const { members, sold = 0 } of ofPairs)
    unnamed[members[0]!] = Math.max(0, sold - sumOver(members, sales));
  const spread = roundsPairsAlone ? apportionPairs : spreadOverBuckets;
  return spread(tickets, totalsByPair(tickets, unnamed), sharesOf(tickets)).map(
    (count, ticket) => count + sales[ticket]!,
  );
}
