import { entryOf, groupBy } from "@/lib/collections";
import type { Calendar } from "@/lib/rail/network/calendar";
import type { Stop } from "@/lib/rail/network/line";
import { stopFaults } from "@/lib/rail/network/stop-faults";
import { quoted } from "@/lib/text";
import type { Ledger } from "../records/ledger";
import { distancesKm, distanceUnit } from "./distances";
import type { Trip } from "./trips";

export interface SoundTrip extends Trip {
  /** With the feed's codes for stations. Trips that stop alike share one array. */
  stops: Stop[];
}

/** The chosen trips that can be planned on, and why the others cannot. Every trip goes into the ledger as a row. */
export function soundTrips(
  trips: Trip[],
  services: Map<string, Calendar>,
  ledger: Ledger,
): { sound: SoundTrip[]; faults: string[] } {
  const unit = distanceUnit(trips.map(({ calls }) => calls));
  if (unit && unit !== "kilometres")
    ledger.notes.add(`Going by the positions of the stops, the feed's distances are in ${unit}.`);
  if (!unit && trips.some(({ calls }) => calls.at(-1)?.travelled))
    ledger.notes.add(
      "The feed's distances fit the positions of its stops in no usual unit, so they are left out.",
    );

  const patterns = new Map<string, { stops: Stop[]; fault?: string }>();
  const faults: string[] = [];
  const sound = trips.flatMap((trip) => {
    const { calls, id, line, serviceId } = trip;
    if (!trip.isChosen) {
      ledger.setAside("not-chosen", line, [id]);
      return [];
    }
    const km = distancesKm(calls, unit);
    const stops = calls.map(({ platform: { station }, boarding, alighting }, position) => ({
      station: station.code,
      name: station.name,
      code: station.code,
      km: km[position] as number | null,
      boarding,
      alighting,
    }));
    const pattern = stops
      .map((stop) => [stop.station, stop.km, stop.boarding, stop.alighting].join())
      .join("\n");
    const known = entryOf(patterns, pattern, () => ({ stops, fault: stopFaults(stops)[0]?.cause }));
    const fault =
      trip.fault ??
      known.fault ??
      (services.size > 0 && !services.has(serviceId)
        ? `its service ${quoted(serviceId)} is in neither calendar file`
        : undefined);
    if (fault) {
      faults.push(`trip ${quoted(id)}: ${fault}`);
      ledger.setAside("broken-trip", line, [id], 0, faults.at(-1));
      return [];
    }
    ledger.rowsUsed += 1;
    return [{ ...trip, stops: known.stops }];
  });
  for (const alike of groupBy(faults, (fault) => fault.replace(/"[^"]*"|\d+/g, "")).values()) {
    ledger.notes.add(
      `Skipped ${alike[0]}${alike.length > 1 ? `, and ${alike.length - 1} more like it` : ""}.`,
    );
  }
  return { sound, faults };
}
