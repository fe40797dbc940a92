import { groupBy, sum, unique } from "@/lib/collections";
import { pairKey } from "../network/tickets";
import { layLimits, tidyLimits, withStations, type DateLimits } from "./date-limits";

/**
 * Limits, with stations by their ids, once one station has been merged into another. A limit on either holds for the merged
 * station pair. Where two contradict each other, that of `into` holds. Limits between the two have no meaning left, and go.
 */
export function mergeLimits(given: DateLimits, merged: string, into: string): DateLimits {
  const moved = <Part extends object>(part: Part): Part =>
    withStations(part, (station) => (station === merged ? into : station));
  const isRide = ({ origin, destination }: Record<"origin" | "destination", string>): boolean =>
    origin !== destination;
  const { ticketLimits = [], blocked = [], caps = [], overbooking } = given.limits;
  const bySide = groupBy(
    ticketLimits,
    ({ origin, destination }) => origin === merged || destination === merged,
  );
  const [below, above] = [true, false].map((side) => ({
    limits: { ticketLimits: moved(bySide.get(side) ?? []).filter(isRide) },
  }));
  const sold = groupBy(moved(given.sold ?? []).filter(isRide), ({ origin, destination, bucket = "" }) =>
    pairKey(pairKey(origin, destination), bucket),
  );
  return tidyLimits({
    limits: {
      overbooking,
      ticketLimits: layLimits(below!, above!, { yields: true }).limits.ticketLimits,
      blocked: moved(blocked).filter(({ from, to }) => from === undefined || from !== to),
      caps: moved(caps).map(({ tickets: { origins, destinations, ...group }, ...cap }) => ({
        ...cap,
        tickets: {
          ...group,
          origins: origins && unique(origins),
          destinations: destinations && unique(destinations),
        },
      })),
    },
    sold: [...sold.values()].map((alike) => ({ ...alike[0]!, sold: sum(alike.map((entry) => entry.sold)) })),
  });
}
