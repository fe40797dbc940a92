import { sum } from "@/lib/collections";
import { straightKm } from "@/lib/rail/network/position";
import type { Call } from "./trips";

const UNITS_KM = { kilometres: 1, metres: 0.001, miles: 1.609344, feet: 0.0003048 };
type Unit = keyof typeof UNITS_KM;

function hasDistances(calls: Call[]): boolean {
  return (
    calls.length > 1 &&
    calls.every(({ travelled }, position) => travelled >= (calls[position - 1]?.travelled ?? 0)) &&
    calls.at(-1)!.travelled > calls[0]!.travelled
  );
}

/**
 * GTFS leaves the unit of shape_dist_traveled open. Track is a little longer than the straight lines between its
 * stops, so the unit is the one that makes it so. Undefined if none does.
 */
export function distanceUnit(trips: Call[][]): Unit | undefined {
  const ratios = trips
    .filter(hasDistances)
    .map(
      (calls) =>
        (calls.at(-1)!.travelled - calls[0]!.travelled) /
        sum(
          calls
            .slice(1)
            .map((call, position) =>
              straightKm(calls[position]!.platform.station.position, call.platform.station.position),
            ),
        ),
    )
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const median = ratios[Math.floor(ratios.length / 2)] ?? NaN;
  return (Object.keys(UNITS_KM) as Unit[]).find(
    (unit) => median * UNITS_KM[unit] > 0.95 && median * UNITS_KM[unit] < 1.52,
  );
}

/** Kilometres from the first stop, or nulls. */
export function distancesKm(calls: Call[], unit: Unit | undefined): (number | null)[] {
  if (!unit || !hasDistances(calls)) return calls.map(() => null);
  return calls.map(({ travelled }) =>
    Number(((travelled - calls[0]!.travelled) * UNITS_KM[unit]).toFixed(3)),
  );
}
