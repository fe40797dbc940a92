import type { z } from "zod";
import { areSameNumbers } from "@/lib/collections";
import { fieldError } from "@/lib/errors";
import { coachFaults, withCoaches, type Coach } from "@/lib/rail/network/coaches";
import { stationsOf, type Stop } from "@/lib/rail/network/line";
import { carryClass, lostCoaches, sameSeats, type ClassSeats } from "@/lib/rail/network/train";
import type { trainSchema } from "@/lib/schemas/network";
import { capitalised, counted } from "@/lib/text";

type GivenClass = z.output<typeof trainSchema>["classes"][number];
type OldClass = ClassSeats & { stops: Stop[] };

/** A class as it was typed, with seats for each segment of its route. `path` names its fields in a mistake. */
export function fitClass(given: GivenClass, path: string, stops: Stop[], old?: OldClass): ClassSeats {
  const segmentCount = stops.length - 1;
  const seats = given.seats.length <= 1 ? sameSeats(stops, given.seats[0]) : given.seats;
  const coaches = coachesOf(given, path, stops, old);
  const fitted = withCoaches({ name: given.name, seats }, segmentCount, coaches);
  // Seats that come back as they were read are no contradiction of new coaches or stops.
  const isUntouched =
    seats.length === 0 || areSameNumbers(seats, old?.seats) || areSameNumbers(given.seats, old?.seats);
  if (!isUntouched && !areSameNumbers(seats, fitted.seats))
    throw fieldError(
      `${path}.seats`,
      "This class's seats follow from its coaches. Change the coaches, or delete them",
    );
  if (fitted.seats.length > 0 && fitted.seats.length !== segmentCount)
    throw fieldError(
      `${path}.seats`,
      `The route has ${counted(segmentCount, "segment")}, but there are seats for ${seats.length}`,
    );
  return fitted;
}

function coachesOf(given: GivenClass, path: string, stops: Stop[], old: OldClass | undefined): Coach[] {
  if (!given.coaches) {
    if (!old?.coaches) return [];
    const carried = carryClass(stationsOf(old.stops), old, stationsOf(stops));
    const [lost] = lostCoaches(old, carried);
    if (lost !== undefined)
      throw fieldError("routeId", `Coach ${lost} would run on no segment of this route. Change or delete it`);
    return carried.coaches!;
  }
  const coaches = given.coaches.map(({ name, seats, from = 0, to = stops.length - 1 }) => ({
    name,
    seats,
    from,
    to,
  }));
  const [fault] = coachFaults(stops.length - 1, coaches);
  if (fault) throw fieldError(`${path}.coaches.${fault.index}.${fault.field}`, capitalised(fault.cause));
  return coaches;
}
