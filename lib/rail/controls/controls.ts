import { areSameNumbers, indexesWhere, zeros } from "@/lib/collections";
import type { Allocation } from "../allocate/allocation";
import type { Planning } from "../allocate/planning";
import { mostQuota, type CappedGroup } from "../limits/applied-limits";
import { hasBuckets, withCheaper } from "../network/buckets";
import { ticketName } from "../network/line";
import { ceilingsOf } from "./ceilings";

/** All that a reservation system needs to sell a departure. Quotas and ceilings are totals, and include what is sold. */
export interface Controls {
  /** By segment: the seats, less those blocked, plus the overbooking allowance. */
  seatsOnSale: number[];
  /** By ticket: seats kept for it, which no other may take. */
  quotas: number[];
  /** By ticket: the most that it may sell. Infinity for no ceiling, and 0 if it is closed. A nested bucket's counts the sales of the cheaper ones too. */
  ceilings: number[];
  /** By ticket: what the rule gave it, whatever the way of selling. */
  planned: number[];
  sold: number[];
  /** The most that each group's tickets may sell together. */
  caps: CappedGroup[];
  /** Quotas count as 0 from the day this many days before departure. Null for never. */
  releaseDays: number | null;
}

export function controlsOf(planning: Planning, allocation: Allocation): Controls {
  const { quotas, planned } = allocation;
  const { rigid, ceilings: hasCeilings, releaseDays = null } = planning.terms.selling;
  const open = firstComeControls(planning);
  const own = rigid
    ? withCheaper(planning.tickets, quotas)
    : hasCeilings
      ? ceilingsOf(planning, allocation)
      : undefined;
  return {
    ...open,
    quotas,
    planned,
    ceilings: own?.map((ceiling, ticket) => Math.min(ceiling, open.ceilings[ticket]!)) ?? open.ceilings,
    releaseDays,
  };
}

/** No seats are kept. The limits that bound sales still hold. */
export function firstComeControls({
  stops,
  limits,
  tickets,
}: Pick<Planning, "stops" | "limits" | "tickets">): Controls {
  const controls = {
    ...openControls(limits.sellable, tickets.length),
    sold: zeros(tickets.length),
    caps: limits.caps,
  };
  for (const limit of limits.tickets) {
    controls.ceilings[limit.ticket] = mostQuota(limit);
    controls.sold[limit.ticket] = limit.sold ?? 0;
  }
  if (!hasBuckets(tickets)) return controls;
  // A nested ceiling counts the cheaper buckets too, so a limit on one bucket's own sales needs a cap.
  const ceilings = withCheaper(tickets, controls.ceilings);
  const ownCaps = indexesWhere(controls.ceilings, (most, ticket) => most < ceilings[ticket]!).map(
    (ticket) => ({
      name: ticketName(stops, tickets[ticket]!),
      tickets: [ticket],
      max: controls.ceilings[ticket]!,
    }),
  );
  return { ...controls, ceilings, caps: [...controls.caps, ...ownCaps] };
}

/** Every ticket sells until its seats are gone. */
export function openControls(seatsOnSale: number[], ticketCount: number): Controls {
  const none = zeros(ticketCount);
  return {
    seatsOnSale,
    quotas: none,
    ceilings: none.map(() => Infinity),
    planned: none,
    sold: none,
    caps: [],
    releaseDays: null,
  };
}

/** For a departure that does not run. */
export function closedControls(segmentCount: number, ticketCount: number): Controls {
  return { ...openControls(zeros(segmentCount), ticketCount), ceilings: zeros(ticketCount) };
}

export function afterRelease(controls: Controls): Controls {
  return { ...controls, quotas: zeros(controls.quotas.length) };
}

/** Whether the release has come when the day `daysBefore` departure begins. */
export function isReleasedBy({ releaseDays }: Pick<Controls, "releaseDays">, daysBefore: number): boolean {
  return releaseDays !== null && daysBefore <= releaseDays;
}

/** Whether a reservation system would be told the same. `planned` tells it nothing. */
export function areSameControls(a: Controls, b: Controls): boolean {
  return (
    a.releaseDays === b.releaseDays &&
    (["seatsOnSale", "quotas", "ceilings", "sold"] as const).every((key) => areSameNumbers(a[key], b[key])) &&
    a.caps.length === b.caps.length &&
    a.caps.every(
      ({ max, tickets }, cap) => max === b.caps[cap]!.max && areSameNumbers(tickets, b.caps[cap]!.tickets),
    )
  );
}

/** Whether controls have a cap on the same tickets that is at least as strict. */
export function isCapKept({ caps }: Controls, { tickets, max }: CappedGroup): boolean {
  return caps.some((cap) => cap.max <= max && areSameNumbers(cap.tickets, tickets));
}
