import { entryOf, groupBy, zeros } from "@/lib/collections";
import { counted, listedFew } from "@/lib/text";
import type { Controls } from "../controls/controls";
import { resolveLimits } from "../limits/resolve-limits";
import type { Coach } from "../network/coaches";
import type { DepartureInputs } from "../network/departure-inputs";
import { ticketName, type Stop } from "../network/line";
import { nameKey } from "../network/name-key";
import { pairKey, stationPair, ticketsOf } from "../network/tickets";
import type { Limits } from "../policy/limits";
import { NO_TERMS } from "../policy/policy";
import { assignSeats, type HeldSeats } from "./assign-seats";
import { seatsIn, UNSEATED_CAUSES, type Ride, type SeatChart } from "./seat-chart";

/** A plan's rides: one for each of its tickets, in their order, with the seats planned for it. */
export function ridesOf({ stops }: DepartureInputs, { planned }: Pick<Controls, "planned">): Ride[] {
  return ticketsOf(stops).map(({ from, to }, ticket) => ({ from, to, count: planned[ticket]! }));
}

/** The seat chart of a plan's rides. The departure may have other seats than its coaches have, as on a date with its own. */
export function chartPlan(
  inputs: DepartureInputs,
  { blocked: stretches }: Limits,
  coaches: Coach[],
  rides: Ride[],
  previous?: readonly HeldSeats[],
): Promise<SeatChart> {
  const { sellable } = resolveLimits(inputs, [], { ...NO_TERMS, limits: { blocked: stretches } }, []);
  return assignSeats({ coaches, usable: sellable, rides }, previous);
}

/** An earlier chart's seats for the rides of a later plan, matched by station pair. Rides of one pair match in order. */
export function heldSeats(
  earlier: { stops: readonly Stop[]; chart: SeatChart },
  stops: readonly Stop[],
  rides: readonly Ride[],
): HeldSeats[] {
  const { coaches, blocks, rides: oldRides } = earlier.chart;
  const oldKeys = keysOf(earlier.stops, oldRides);
  const byKey = new Map(keysOf(stops, rides).map((key, ride) => [key, ride]));
  return blocks.flatMap(({ ride: old, coach, first, count }) => {
    const ride = byKey.get(oldKeys[old]!);
    return ride === undefined ? [] : { ride, coach: coaches[coach]!.name, first, count };
  });
}

/** The same from seats that name their stations, as in a file. Those of tickets that are no longer sold are left out. */
export function heldByName(
  seats: readonly (Omit<HeldSeats, "ride"> & { origin: string; destination: string })[],
  stops: readonly Stop[],
  rides: readonly Ride[],
): HeldSeats[] {
  const keyOf = (origin: string, destination: string): string =>
    pairKey(nameKey(origin), nameKey(destination));
  const byNames = groupBy(rides.keys(), (ride) =>
    keyOf(stops[rides[ride]!.from]!.name, stops[rides[ride]!.to]!.name),
  );
  const dealt = zeros(rides.length);
  return seats.flatMap(({ origin, destination, coach, first, count }) => {
    const rivals = byNames.get(keyOf(origin, destination));
    if (!rivals) return [];
    // Names cannot tell rides of one pair apart, so each takes its fill in turn.
    const ride = rivals.find((rival) => dealt[rival]! < rides[rival]!.count) ?? rivals[0]!;
    dealt[ride]! += count;
    return { ride, coach, first, count };
  });
}

function keysOf(stops: readonly Stop[], rides: readonly Ride[]): string[] {
  const seen = new Map<string, Ride[]>();
  return rides.map((ride) => {
    const pair = stationPair(stops, ride);
    return `${pair}\t${entryOf(seen, pair, () => []).push(ride)}`;
  });
}

/** A sentence for each cause, which names at most `most` tickets. */
export function describeUnseated(
  stops: readonly Stop[],
  { rides, unseated }: Pick<SeatChart, "rides" | "unseated">,
  most = Infinity,
): string[] {
  return Object.entries(UNSEATED_CAUSES).flatMap(([cause, reason]) => {
    const own = unseated.filter((entry) => entry.cause === cause).sort((a, b) => b.count - a.count);
    if (own.length === 0) return [];
    const tickets = own.map(({ ride, count }) => `${count} of ${ticketName(stops, rides[ride]!)}`);
    return `${counted(seatsIn(own), "planned seat has", "planned seats have")} no number, since ${reason}: ${listedFew(tickets, most, "other ticket")}.`;
  });
}
