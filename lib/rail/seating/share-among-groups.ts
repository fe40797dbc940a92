import { maximise } from "@/lib/claims/linear-program";
import type { Problem } from "@/lib/claims/problem";
import { sum, zeros } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import type { Ticket } from "../network/line";
import { usesSegment } from "../network/tickets";
import { covers } from "./coach-groups";
import { seatsIn, type Ride } from "./seat-chart";

/** Coaches that run together, with their seats on sale on each segment of the route. */
export interface Room extends Ticket {
  seats: number[];
}

/** By group, and then by ride. */
export type Shares = number[][];

/** Up to `most` seats of a ride in a group. With `isHeld`, it had them there in the chart that is being replaced. */
interface Option {
  group: number;
  ride: number;
  most: number;
  isHeld: boolean;
}

/**
 * How many seats of each ride go in each group of coaches, so that the fewest are left without a through seat. Rides
 * stay in the groups that they `held`. All groups together take no more than the `usable` seats.
 * Otherwise part-route coaches fill first, which leaves the pool the through ones.
 */
export async function shareAmongGroups(
  rooms: readonly Room[],
  usable: readonly number[],
  rides: readonly Ride[],
  held: Shares,
): Promise<Shares> {
  const length = (ride: number): number => rides[ride]!.to - rides[ride]!.from;
  const longestFirst = [...rides.keys()].sort((a, b) => length(b) - length(a));
  const options = [true, false].flatMap((isHeld) =>
    longestFirst.flatMap((ride) =>
      rooms.flatMap((room, group): Option | [] => {
        const most = Math.min(rides[ride]!.count, isHeld ? held[group]![ride]! : Infinity);
        return most > 0 && covers(room, rides[ride]!) ? { group, ride, most, isHeld } : [];
      }),
    ),
  );
  let amounts = inTurn(rooms, usable, rides, options);
  if (sum(amounts) < seatsIn(rides.filter((ride) => rooms.some((room) => covers(room, ride))))) {
    const isReplacing = options.some(({ isHeld }) => isHeld);
    const bonus = ({ group, ride, isHeld }: Option): number =>
      isReplacing ? Number(isHeld) : group < rooms.length - 1 ? length(ride) : 0;
    // One more seat given is worth more than all bonuses together.
    const worth = 1 + sum(options.map((option) => bonus(option) * option.most));
    const values = options.map((option) => worth + bonus(option));
    try {
      amounts = (await maximise(problemOf(rooms, usable, rides, options), values, { whole: true }))
        .allocation;
    } catch (error) {
      // The solver ran out of time. The first sharing is sound, and whoever it leaves out is reported.
      if (!(error instanceof InputError)) throw error;
    }
  }
  const shares = rooms.map(() => zeros(rides.length));
  options.forEach(({ group, ride }, option) => (shares[group]![ride]! += amounts[option]!));
  return shares;
}

/** Each option in turn takes all that it can. That nearly always seats everyone, and spares loading the solver. */
function inTurn(
  rooms: readonly Room[],
  usable: readonly number[],
  rides: readonly Ride[],
  options: readonly Option[],
): number[] {
  const free = rooms.map(({ seats }) => [...seats]);
  const onSale = [...usable];
  const waiting = rides.map(({ count }) => count);
  return options.map(({ group, ride, most }) => {
    const { from, to } = rides[ride]!;
    const amount = Math.min(most, waiting[ride]!, ...free[group]!.slice(from, to), ...onSale.slice(from, to));
    waiting[ride]! -= amount;
    for (let segment = from; segment < to; segment++) {
      free[group]![segment]! -= amount;
      onSale[segment]! -= amount;
    }
    return amount;
  });
}

/** The goods are each group's segments, then the train's, and then each ride's count. */
function problemOf(
  rooms: readonly Room[],
  usable: readonly number[],
  rides: readonly Ride[],
  options: readonly Option[],
): Problem {
  const segmentCount = rooms[0]!.seats.length;
  const capacities = [...rooms.flatMap(({ seats }) => seats), ...usable];
  const goodOfRide = new Map<number, number>();
  for (const { ride } of options)
    if (!goodOfRide.has(ride)) goodOfRide.set(ride, capacities.push(rides[ride]!.count) - 1);
  const ownGoods = options.map(({ ride }) => goodOfRide.get(ride)!);
  return {
    capacities,
    demands: options.map(({ most }) => most),
    amountOf(option, good) {
      const { group, ride } = options[option]!;
      const crosses = (room: number): boolean => usesSegment(rides[ride]!, good - room * segmentCount);
      return Number(good === ownGoods[option] || crosses(group) || crosses(rooms.length));
    },
    loadsOf(amounts, counted = [...options.keys()]) {
      const loads = zeros(capacities.length);
      for (const option of counted) {
        const { group, ride } = options[option]!;
        loads[ownGoods[option]!]! += amounts[option]!;
        for (let segment = rides[ride]!.from; segment < rides[ride]!.to; segment++)
          for (const room of [group, rooms.length]) loads[room * segmentCount + segment]! += amounts[option]!;
      }
      return loads;
    },
  };
}
