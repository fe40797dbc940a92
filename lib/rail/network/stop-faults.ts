import { MAX_STOPS, type Stop } from "./line";
import { ticketsOf } from "./tickets";

export interface StopFault {
  position?: number;
  field?: "station" | "km";
  cause: string;
}

/** Why a stop list cannot be planned on. Files and forms are held to the same rules. */
export function stopFaults(stops: readonly Omit<Stop, "code">[]): StopFault[] {
  if (stops.length < 2) return [{ cause: "a route needs at least two stops" }];
  if (stops.length > MAX_STOPS)
    return [{ cause: `${stops.length} stops are more than the limit of ${MAX_STOPS}` }];
  const faults: StopFault[] = [];
  const distances = stops.flatMap((stop) => stop.km ?? []);
  const direction = Math.sign((distances.at(-1) ?? 0) - (distances[0] ?? 0)) || 1;
  let lastKm: number | null = null;
  stops.forEach(({ station, name, km }, position) => {
    if (station === stops[position - 1]?.station) {
      faults.push({ position, field: "station", cause: `${name} is also the stop just before` });
    }
    if (km !== null && lastKm !== null && (km - lastKm) * direction < 0) {
      faults.push({
        position,
        field: "km",
        cause: `${km} km turns back from the ${lastKm} km before it; give distances along the route`,
      });
    }
    lastKm = km ?? lastKm;
  });
  if (faults.length === 0 && ticketsOf(stops).length === 0) {
    faults.push({ cause: "no ticket can be sold: no stop with boarding comes before one with alighting" });
  }
  return faults;
}
