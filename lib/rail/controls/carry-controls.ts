import { indexesWhere, sum, sumOver, zeros } from "@/lib/collections";
import type { CappedGroup } from "../limits/applied-limits";
import { apportion, areSameBuckets, pairsIn, sharesOf } from "../network/buckets";
import { carrySeats } from "../network/carry-seats";
import { ticketsIn, type DepartureInputs } from "../network/departure-inputs";
import { pairName, sellAlike, stationsOf, type Ticket } from "../network/line";
import { stationPair } from "../network/tickets";
import { closedControls, type Controls } from "./controls";

type Layout = Pick<DepartureInputs, "stops" | "tickets">;

/** Whether two departures have the same segments, tickets and buckets, so that the controls of one fit the other. */
function areLaidOutAlike(a: Layout, b: Layout): boolean {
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
