import { entryOf, sum, zeros } from "@/lib/collections";
import type { Comparison } from "@/lib/demand/standing/carriage";
import { WAYS, type Way } from "@/lib/demand/standing/ways";
import { pairTableOf, type RailwayStop } from "@/lib/rail/railway/carried-departure";
import type { WayOutcome } from "@/lib/schemas/results/railway";
import type { RailwayDeparture } from "./load-railway";

/** A share says little of a station with fewer requests than this a day. */
export const LEAST_DAILY_REQUESTS = 20;
const WORST_SHOWN = 3;

interface StationSums {
  stop: RailwayStop;
  demand: number;
  /** In the order of `WAYS`. */
  refused: number[];
}

/** Adds up departures under each way of selling them. */
export class WayTally {
  departures = 0;
  planned = 0;
  withFares = 0;
  private offered = 0;
  private wanted = 0;
  private readonly sums = WAYS.map(() => ({ notRidden: 0, revenue: 0 }));
  private readonly stations = new Map<string, StationSums>();

  add({ stops, demand, isPlanned }: RailwayDeparture, { offered, ways }: Comparison): void {
    const { pairs } = pairTableOf(stops);
    const atStops = stops.map((stop) =>
      entryOf(this.stations, stop.station, () => ({ stop, demand: 0, refused: zeros(WAYS.length) })),
    );
    this.departures += 1;
    this.planned += Number(isPlanned);
    this.withFares += Number(ways["in-force"].revenue !== null);
    this.offered += offered;
    pairs.forEach(({ from, to }, pair) => {
      atStops[from]!.demand += demand[pair]!;
      this.wanted += demand[pair]! * (to - from);
    });
    WAYS.forEach((way, place) => {
      const sums = this.sums[place]!;
      sums.revenue += ways[way].revenue ?? 0;
      ways[way].refused.forEach((count, pair) => {
        const { from, to } = pairs[pair]!;
        atStops[from]!.refused[place]! += count;
        sums.notRidden += count * (to - from);
      });
    });
  }

  /** How many more of a station's passengers the plans in force carry than first come would. */
  gainAt(station: string): number {
    const refusedUnder = (way: Way): number => this.stations.get(station)?.refused[WAYS.indexOf(way)] ?? 0;
    return refusedUnder("first-come") - refusedUnder("in-force");
  }

  outcomes(days: number): WayOutcome[] {
    const all = [...this.stations.values()];
    const busy = all.filter(({ demand }) => demand >= LEAST_DAILY_REQUESTS * days);
    const demand = sum(all.map((station) => station.demand));
    return WAYS.map((way, place) => {
      const refused = sum(all.map((station) => station.refused[place]!));
      const { notRidden, revenue } = this.sums[place]!;
      return {
        way,
        passengers: demand - refused,
        refused,
        loadFactor: this.offered > 0 ? (this.wanted - notRidden) / this.offered : null,
        revenue: this.withFares > 0 ? revenue : null,
        worstStations: (busy.length > 0 ? busy : all)
          .filter((station) => station.refused[place]! > 0)
          .map(({ stop, ...own }) => ({
            id: stop.station,
            name: stop.name,
            served: 1 - own.refused[place]! / own.demand,
          }))
          .sort((a, b) => a.served - b.served)
          .slice(0, WORST_SHOWN),
      };
    });
  }
}
