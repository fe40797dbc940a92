import { indexesWhere, sum, sumOver, zeros } from "@/lib/collections";
import type { Planning } from "../allocate/planning";
import type { CappedGroup } from "../limits/applied-limits";
import { apportion, areSameBuckets, pairsIn, sharesOf, withCheaper } from "../network/buckets";
import { carrySeats } from "../network/carry-seats";
import { ticketsIn, type DepartureInputs } from "../network/departure-inputs";
import { pairName, sellAlike, stationsOf, type Ticket } from "../network/line";
import { inputsByPair } from "../network/split-inputs";
import { indexByPair, stationPair, ticketKeyOn, ticketsOf } from "../network/tickets";
import { closedControls, type Controls } from "./controls";
import { heldSeats } from "./sell";

type Layout = Pick<DepartureInputs, "stops" | "tickets">;

/** Whether two departures have the same segments, tickets and buckets, so that the controls of one fit the other. */
export function areLaidOutAlike(a: Layout, b: Layout): boolean {
  return sellAlike(a.stops, b.stops) && areSameBuckets(a.tickets, b.tickets);
}

/**
 * Controls for other stops or buckets, matched by station pair. A ticket that they did not know is closed. Where a pair has
 * other buckets now, they share its quota, and its ceiling caps them together.
 */
export function carryControls(controls: Controls, old: Layout, now: Layout): Controls {
  if (areLaidOutAlike(old, now)) return controls;
  const [oldTickets, tickets] = [ticketsIn(old), ticketsIn(now)];
  const byPair = new Map(
    pairsIn(oldTickets).map((members) => [stationPair(old.stops, oldTickets[members[0]!]!), members]),
  );
  const carried: Controls = {
    ...closedControls(0, tickets.length),
    seatsOnSale: carrySeats(stationsOf(old.stops), controls.seatsOnSale, stationsOf(now.stops)),
    quotas: zeros(tickets.length),
    planned: zeros(tickets.length),
    sold: zeros(tickets.length),
    releaseDays: controls.releaseDays,
  };
  const origins: number[][] = [];
  const pairCaps: CappedGroup[] = [];
  for (const members of pairsIn(tickets)) {
    const own = members.map((ticket) => tickets[ticket]!);
    const before = byPair.get(stationPair(now.stops, own[0]!)) ?? [];
    const isSame =
      before.length > 0 &&
      areSameBuckets(
        own,
        before.map((ticket) => oldTickets[ticket]!),
      );
    const most = pairCeiling(oldTickets, controls, before);
    for (const key of ["quotas", "planned", "sold"] as const) {
      const amounts = before.map((ticket) => controls[key][ticket]!);
      (isSame ? amounts : apportion(sum(amounts), sharesOf(own))).forEach(
        (amount, position) => (carried[key][members[position]!] = amount),
      );
    }
    members.forEach((ticket, position) => {
      origins[ticket] = isSame ? [before[position]!] : before;
      carried.ceilings[ticket] = isSame ? controls.ceilings[before[position]!]! : most;
    });
    const isOneCeiling = own.length === 1 || own.every(({ bucket }) => bucket?.nest);
    if (!isSame && !isOneCeiling && most > 0 && most < Infinity)
      pairCaps.push({ name: pairName(now.stops, own[0]!), tickets: members, max: most });
  }
  const caps = controls.caps.map((cap) => {
    const capped = new Set(cap.tickets);
    return {
      ...cap,
      tickets: indexesWhere(
        origins,
        (before) => before.length > 0 && before.every((ticket) => capped.has(ticket)),
      ),
    };
  });
  return { ...carried, caps: [...caps, ...pairCaps] };
}

/** The dearest nested bucket's ceiling covers its whole nest. */
function pairCeiling(tickets: readonly Ticket[], { ceilings }: Controls, members: readonly number[]): number {
  return sumOver(
    members.filter((ticket) => (tickets[ticket]!.bucket?.nest ?? 1) === 1),
    ceilings,
  );
}

/** What controls come to for each pair of stations, over all its buckets. */
export function controlsByPair(controls: Controls, layout: Layout): Controls {
  return carryControls(controls, layout, { stops: layout.stops });
}

/** A plan's controls on a departure as it is now: on its stops and buckets, and with what it has sold since. */
export function controlsOn(
  { stops, tickets, sold }: Pick<Planning, "stops" | "tickets" | "sold">,
  { controls, inputs }: { controls: Controls; inputs: Layout },
): Controls {
  const carried = carryControls(controls, inputs, { stops, tickets });
  if (!sold) return carried;
  const counted = withCheaper(tickets, sold);
  return {
    ...carried,
    sold,
    quotas: heldSeats(tickets, carried.quotas, sold),
    ceilings: carried.ceilings.map((ceiling, ticket) => Math.max(ceiling, counted[ticket]!)),
  };
}

/** A plan's demand and fares for other stops or buckets. A ticket that it did not know has its share of its pair's demand, and no fare. */
export function carryFigures(old: DepartureInputs, now: Layout): Pick<DepartureInputs, "demand" | "fares"> {
  if (areLaidOutAlike(old, now)) return { demand: old.demand, fares: old.fares };
  const byKey = new Map(ticketsIn(old).map((ticket, index) => [ticketKeyOn(old.stops, ticket), index]));
  const [byPair, ofPairs] = [indexByPair(old.stops, ticketsOf(old.stops)), inputsByPair(old).demand];
  const tickets = ticketsIn(now);
  return {
    demand: tickets.map(
      (ticket) =>
        (ofPairs[byPair.get(stationPair(now.stops, ticket)) ?? -1] ?? 0) * (ticket.bucket?.share ?? 1),
    ),
    fares: tickets.map((ticket) => old.fares[byKey.get(ticketKeyOn(now.stops, ticket)) ?? -1] ?? null),
  };
}
