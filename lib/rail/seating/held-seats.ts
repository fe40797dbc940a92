import { groupBy, zeros } from "@/lib/collections";
import { isInBucket } from "../network/buckets";
import type { Stop } from "../network/line";
import { nameKey } from "../network/name-key";
import { pairKey, stationPair } from "../network/tickets";
import type { HeldSeats } from "./assign-seats";
import type { Ride, SeatChart } from "./seat-chart";

type Seats = Omit<HeldSeats, "ride"> & { bucket?: string };

/** An earlier chart's seats for the rides of a later plan, matched by station pair and bucket. */
export function heldSeats(
  earlier: { stops: readonly Stop[]; chart: SeatChart },
  stops: readonly Stop[],
  rides: readonly Ride[],
): HeldSeats[] {
  const { coaches, blocks, rides: oldRides } = earlier.chart;
  return match(
    blocks.map((block) => ({
      ...block,
      pair: stationPair(earlier.stops, block),
      bucket: oldRides[block.ride]!.bucket?.name,
      coach: coaches[block.coach]!.name,
    })),
    rides,
    (ride) => stationPair(stops, ride),
  );
}

/** The same from seats that name their stations, as in a file. */
export function heldByName(
  seats: readonly (Seats & { origin: string; destination: string })[],
  stops: readonly Stop[],
  rides: readonly Ride[],
): HeldSeats[] {
  const pairOf = (origin: string, destination: string): string =>
    pairKey(nameKey(origin), nameKey(destination));
  return match(
    seats.map((own) => ({ ...own, pair: pairOf(own.origin, own.destination) })),
    rides,
    ({ from, to }) => pairOf(stops[from]!.name, stops[to]!.name),
  );
}

/** Seats whose bucket has gone, or that had none, fill their pair's rides in turn. Those of a pair that has gone are left out. */
function match(
  seats: readonly (Seats & { pair: string })[],
  rides: readonly Ride[],
  pairOf: (ride: Ride) => string,
): HeldSeats[] {
  const byPair = groupBy(rides.keys(), (ride) => pairOf(rides[ride]!));
  const dealt = zeros(rides.length);
  const held: HeldSeats[] = [];
  function deal(ride: number, coach: string, first: number, count: number): void {
    held.push({ ride, coach, first, count });
    dealt[ride]! += count;
  }
  const strays = seats.filter(({ pair, bucket, coach, first, count }) => {
    const own = byPair
      .get(pair)
      ?.find((ride) => (bucket ? isInBucket(rides[ride]!, bucket) : !rides[ride]!.bucket));
    if (own !== undefined) deal(own, coach, first, count);
    return own === undefined && byPair.has(pair);
  });
  for (const { pair, coach, first, count } of strays) {
    const heirs = byPair.get(pair)!;
    for (let seat = first; seat < first + count; seat++)
      deal(heirs.find((ride) => dealt[ride]! < rides[ride]!.count) ?? heirs[0]!, coach, seat, 1);
  }
  return held;
}
