import { areSameNumbers, indexesWhere, zeros } from "@/lib/collections";
import type { Allocation } from "../allocate/allocation";
import type { Planning } from "../allocate/planning";
import { mostQuota, type CappedGroup } from "../limits/applied-limits";
import { carrySeats } from "../network/carry-seats";
import { stationsOf, type Stop } from "../network/line";
import { indexByPair, stationPair, ticketsOf } from "../network/tickets";
import { ceilingsOf } from "./ceilings";

/** All that a reservation system needs to sell a departure. Quotas and ceilings are totals, and include what is sold. */
export interface Controls {
  /** By segment: the seats, less those blocked, plus the overbooking allowance. */
  seatsOnSale: number[];
  /** By ticket: seats kept for it, which no other may take. */
  quotas: number[];
  /** By ticket: the most that it may sell. Infinity for no ceiling, and 0 if it is closed. */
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
  const own = rigid ? quotas : hasCeilings ? ceilingsOf(planning, allocation) : undefined;
  return {
    ...open,
    quotas,
    planned,
    ceilings: own?.map((ceiling, ticket) => Math.min(ceiling, open.ceilings[ticket]!)) ?? open.ceilings,
    releaseDays,
  };
}

/** No seats are kept. The limits that bound sales still hold. */
export function firstComeControls({ limits, tickets }: Planning): Controls {
  const controls = {
    ...openControls(limits.sellable, tickets.length),
    sold: zeros(tickets.length),
    caps: limits.caps,
  };
  for (const limit of limits.tickets) {
    controls.ceilings[limit.ticket] = mostQuota(limit);
    controls.sold[limit.ticket] = limit.sold ?? 0;
  }
  return controls;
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
export function isReleasedBy({ releaseDays }: Controls, daysBefore: number): boolean {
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

/** Controls for other stops, matched by station pair. A ticket that they did not know is closed. */
export function carryControls(
  controls: Controls,
  oldStops: readonly Stop[],
  stops: readonly Stop[],
): Controls {
  const byPair = indexByPair(oldStops, ticketsOf(oldStops));
  const origins = ticketsOf(stops).map((ticket) => byPair.get(stationPair(stops, ticket)) ?? -1);
  const carried = (values: number[]): number[] => origins.map((old) => values[old] ?? 0);
  return {
    seatsOnSale: carrySeats(stationsOf(oldStops), controls.seatsOnSale, stationsOf(stops)),
    quotas: carried(controls.quotas),
    ceilings: carried(controls.ceilings),
    planned: carried(controls.planned),
    sold: carried(controls.sold),
    caps: controls.caps.map((cap) => {
      const members = new Set(cap.tickets);
      return { ...cap, tickets: indexesWhere(origins, (old) => members.has(old)) };
    }),
    releaseDays: controls.releaseDays,
  };
}
