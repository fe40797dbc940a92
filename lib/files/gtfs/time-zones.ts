import { offsetsIn } from "@/lib/time-zones";
import { memoize } from "../records/memoize";

/** A train has one set of times for the whole year, so zones are compared on one day. */
const COMPARED_AT = new Date("2026-01-15T12:00:00Z");

/** Minutes ahead of UTC. NaN for a zone that is not known. */
const offsetOf = memoize((timeZone) => {
  try {
    return offsetsIn(timeZone)(COMPARED_AT) / 60_000;
  } catch {
    return NaN;
  }
});

/** A feed's times are by its agency's clock, but tickets are dated by the station's. */
export function minutesAhead(stationZone: string, agencyZone: string): number {
  return stationZone === "" ? 0 : offsetOf(stationZone) - offsetOf(agencyZone) || 0;
}
