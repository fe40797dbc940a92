import { counted, listedFew } from "@/lib/text";
import type { Controls } from "../controls/controls";
import { resolveLimits } from "../limits/resolve-limits";
import type { Coach } from "../network/coaches";
import { ticketsIn, type DepartureInputs } from "../network/departure-inputs";
import { ticketName, type Stop } from "../network/line";
import type { Limits } from "../policy/limits";
import { NO_TERMS } from "../policy/policy";
import { assignSeats, type HeldSeats } from "./assign-seats";
import { seatsIn, UNSEATED_CAUSES, type Ride, type SeatChart } from "./seat-chart";

/** A plan's rides: one for each of its tickets or buckets, in their order, with the seats planned for it. */
export function ridesOf(inputs: DepartureInputs, { planned }: Pick<Controls, "planned">): Ride[] {
  return ticketsIn(inputs).map((ticket, index) => ({ ...ticket, count: planned[index]! }));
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
  return assignSeats({ coaches, usable: sellable, seats: inputs.seats, rides }, previous);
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
    return `${counted(seatsIn(own), "planned seat has", "planned seats have")} no number, since ${reason}: ${listedFew(tickets, most, "other station pair")}.`;
  });
}
