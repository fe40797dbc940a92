import { unique } from "@/lib/collections";
import { quoted } from "@/lib/text";
import type { Stop } from "../network/line";
import { stationFinder, stretchName, stretchOf, type StationRef } from "../network/station-refs";
import { groupTest } from "../network/ticket-groups";
import { indexByPair, pairKey, ticketsOf } from "../network/tickets";
import { tidyLimits, type DateLimits } from "../policy/date-limits";
import type { GroupCap, TicketLimit } from "../policy/limits";

/** Something that a limit needs of a train, without which it cannot be applied. */
export interface Need {
  /** Such as: a limit on "A" → "B". */
  what: string;
  isMetBy: (stops: readonly Stop[]) => boolean;
}

function ticketSeller(
  stops: readonly Stop[],
): (pair: Pick<TicketLimit, "origin" | "destination">) => boolean {
  const [find, byPair] = [stationFinder(stops), indexByPair(stops, ticketsOf(stops))];
  return ({ origin, destination }) => byPair.has(pairKey(find(origin) ?? "", find(destination) ?? ""));
}

const coversAny = (stops: readonly Stop[], { tickets }: GroupCap): boolean =>
  ticketsOf(stops).some(groupTest(stops, { ...tickets, buckets: [] }));

export function needsOf({
  limits: { ticketLimits = [], caps = [], blocked = [] },
  sold = [],
}: DateLimits): Need[] {
  const sellers = new WeakMap<readonly Stop[], ReturnType<typeof ticketSeller>>();
  const sellerOn = (stops: readonly Stop[]): ReturnType<typeof ticketSeller> =>
    sellers.get(stops) ?? sellers.set(stops, ticketSeller(stops)).get(stops)!;
  return [
    ...[...ticketLimits, ...sold].map((pair): Need => ({
      what: `the ${"sold" in pair ? "tickets sold" : "limit"} on ${quoted(pair.origin)} → ${quoted(pair.destination)}`,
      isMetBy: (stops) => sellerOn(stops)(pair),
    })),
    ...blocked.map((block): Need => ({
      what: `the seats blocked ${stretchName(block)}`,
      isMetBy: (stops) => stretchOf(stops, block) !== undefined,
    })),
    ...caps.flatMap((cap): Need[] => {
      const stations = [...(cap.tickets.origins ?? []), ...(cap.tickets.destinations ?? [])];
      return stations.map((station) => ({
        what: `the cap of ${cap.max} at ${quoted(station)}`,
        isMetBy: (stops) => stationFinder(stops)(station) !== undefined,
      }));
    }),
  ];
}

/** Only the limits that mean something on these stops. */
export function limitsFitting(stops: readonly Stop[], { limits, sold }: DateLimits): DateLimits {
  const [find, sells] = [stationFinder(stops), ticketSeller(stops)];
  const served = (stations?: StationRef[]): StationRef[] | undefined =>
    stations?.filter((station) => find(station));
  const caps = limits.caps
    ?.filter((cap) => coversAny(stops, cap))
    .map((cap) => ({
      ...cap,
      tickets: {
        ...cap.tickets,
        origins: served(cap.tickets.origins),
        destinations: served(cap.tickets.destinations),
      },
    }));
  return tidyLimits({
    limits: {
      ...limits,
      caps,
      ticketLimits: limits.ticketLimits?.filter(sells),
      blocked: limits.blocked?.filter((block) => stretchOf(stops, block)),
    },
    sold: sold?.filter(sells),
  });
}

export function bucketsNamedIn({
  limits: { ticketLimits = [], caps = [] },
  sold = [],
}: DateLimits): string[] {
  return unique([
    ...[...ticketLimits, ...sold].flatMap(({ bucket }) => bucket ?? []),
    ...caps.flatMap(({ tickets }) => tickets.buckets ?? []),
  ]);
}
