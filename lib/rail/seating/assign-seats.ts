import { groupBy, sum, unique } from "@/lib/collections";
import { seatsOfCoaches, type Coach } from "../network/coaches";
import { nameKey } from "../network/name-key";
import { segmentLoads, usesSegment } from "../network/tickets";
import { blockedRides, type FreeSeats } from "./blocked-seats";
import { coachGroups, covers, runsOf, type CoachGroup, type Party } from "./coach-groups";
import { seatsIn, type Block, type Ride, type SeatChart, type SeatRun, type Unseated } from "./seat-chart";
import { seatGroup } from "./seat-group";
import { shareAmongGroups, type Shares } from "./share-among-groups";

export interface SeatingProblem {
  coaches: Coach[];
  /** By segment: the seats that exist and are not blocked. The coaches' other seats are kept off sale. */
  usable: readonly number[];
  /** By segment: the seats that exist, if they are fewer than the coaches have. */
  seats?: readonly number[];
  rides: Ride[];
}

/** Seats in the chart that is being replaced. `ride` is an index in the new rides, and `coach` a name. */
export interface HeldSeats {
  ride: number;
  coach: string;
  first: number;
  count: number;
}

const loadsOf = (segmentCount: number, rides: readonly Ride[]): number[] =>
  segmentLoads(
    segmentCount,
    rides,
    rides.map(({ count }) => count),
  );

/**
 * Gives each ride its coach and seat numbers, with nobody changing seat. In order of importance, it leaves the fewest
 * without a seat, moves few of the seats in `previous`, leaves the pool in long runs, and makes few blocks.
 */
export async function assignSeats(
  problem: SeatingProblem,
  previous?: readonly HeldSeats[],
): Promise<SeatChart> {
  const { coaches, rides } = problem;
  const groups = coachGroups(coaches);
  const held = groups.map((group) => heldPlaces(problem, group, previous ?? []));
  const { shares, offSale } = await shareSeats(
    problem,
    groups,
    held.map((byRide) => byRide.map((places) => places.length)),
  );

  const [blocks, blocked]: [Block[], SeatRun[]] = [[], []];
  let kept = 0;
  groups.forEach((group, index) => {
    const riders = rides.flatMap(({ from, to }, ride) => {
      const count = shares[index]![ride]!;
      return count > 0 ? { ride, from, to, count, held: held[index]![ride]! } : [];
    });
    const seated = seatWithBlocked(group, riders, offSale[index]!);
    blocked.push(...seated.blocked);
    riders.forEach((rider, party) => {
      const [places, before] = [seated.places[party]!, new Set(rider.held)];
      kept += places.filter((place) => before.has(place)).length;
      blocks.push(...runsOf(group, rider, places).map((run) => ({ ...run, ride: rider.ride })));
    });
  });

  const seatedOf = (ride: number): number => sum(shares.map((byRide) => byRide[ride]!));
  const inBoth = [...groupBy(previous ?? [], ({ ride }) => ride)].map(([ride, seats]) =>
    Math.min(seatsIn(seats), seatedOf(ride)),
  );
  return {
    coaches,
    rides,
    blocks: blocks.sort((a, b) => a.coach - b.coach || a.first - b.first || a.from - b.from),
    blocked,
    unseated: unseatedOf(problem, seatedOf),
    moved: previous ? sum(inBoth) - kept : null,
  };
}

/** Seats are first taken off sale, and the rides share the rest. If that strands anyone, the rides choose first, and the seats that they leave go off sale. */
async function shareSeats(
  { coaches, usable, seats, rides }: SeatingProblem,
  groups: readonly CoachGroup[],
  held: Shares,
): Promise<{ shares: Shares; offSale: Ride[][] }> {
  const numbered = seatsOfCoaches(usable.length, coaches);
  const off = numbered.map((count, segment) => Math.max(0, count - usable[segment]!));
  const lacking = off.map((count, segment) =>
    Math.min(count, Math.max(0, numbered[segment]! - (seats?.[segment] ?? Infinity))),
  );
  const blocked = off.map((count, segment) => count - lacking[segment]!);
  const freeBeside = (taken: readonly Ride[][]): FreeSeats =>
    groups.map((group, index) =>
      loadsOf(usable.length, taken[index] ?? []).map((load, segment) =>
        usesSegment(group, segment) ? group.coachAt.length - load : 0,
      ),
    );
  const share = (free: FreeSeats): Promise<Shares> =>
    shareAmongGroups(
      groups.map((group, index) => ({ ...group, seats: free[index]! })),
      usable,
      rides,
      held,
    );
  const seatedBy = (shares: Shares): number => sum(shares.map(sum));

  const offSale = blockedRides(freeBeside([]), lacking, blocked);
  const shares = await share(freeBeside(offSale));
  if (groups.length === 1 || !off.some(Boolean) || seatedBy(shares) === seatsIn(rides))
    return { shares, offSale };
  const freely = await share(freeBeside([]));
  if (seatedBy(freely) <= seatedBy(shares)) return { shares, offSale };
  const taken = freely.map((byRide) => rides.map((ride, index) => ({ ...ride, count: byRide[index]! })));
  return { shares: freely, offSale: blockedRides(freeBeside(taken), lacking, blocked) };
}

/** By ride, in rising order. Seats that no longer exist are left out. */
function heldPlaces(
  { coaches, rides }: SeatingProblem,
  { coachAt }: CoachGroup,
  previous: readonly HeldSeats[],
): number[][] {
  const places = rides.map((): number[] => []);
  const keys = coaches.map(({ name }) => nameKey(name));
  for (const [name, runs] of groupBy(previous, ({ coach }) => coach)) {
    const coach = keys.indexOf(nameKey(name));
    const start = coachAt.indexOf(coach);
    if (start < 0) continue;
    for (const { ride, first, count } of runs)
      for (let seat = first; seat < first + count && seat <= coaches[coach]!.seats; seat++)
        places[ride]!.push(start + seat - 1);
  }
  return places.map((own) => unique(own).sort((a, b) => a - b));
}

/** Seats that are blocked for all of the group's way are its last ones. Others are seated as any ride is. */
function seatWithBlocked(
  group: CoachGroup,
  riders: readonly Party[],
  offSale: readonly Ride[],
): { places: number[][]; blocked: SeatRun[] } {
  const open = group.coachAt.length - seatsIn(offSale.filter((ride) => covers(ride, group)));
  const partWay = offSale.filter((ride) => !covers(ride, group));
  const places = seatGroup(group.coachAt.slice(0, open), [
    ...riders.map((rider) => ({ ...rider, held: rider.held.filter((place) => place < open) })),
    ...partWay.map((ride) => ({ ...ride, held: [] })),
  ]);
  return {
    places,
    blocked: [
      ...partWay.flatMap((ride, index) => runsOf(group, ride, places[riders.length + index]!)),
      ...runsOf(group, group, [...group.coachAt.keys()].slice(open)),
    ],
  };
}

function unseatedOf(
  { coaches, usable, rides }: SeatingProblem,
  seatedOf: (ride: number) => number,
): Unseated[] {
  const numbered = seatsOfCoaches(usable.length, coaches);
  const isOver = loadsOf(usable.length, rides).map(
    (load, segment) => load > Math.min(usable[segment]!, numbered[segment]!),
  );
  return rides.flatMap((wanted, ride): Unseated | [] => {
    const count = wanted.count - seatedOf(ride);
    if (count === 0) return [];
    if (!coaches.some((coach) => covers(coach, wanted))) return { ride, count, cause: "no-coach" };
    const isOverbooked = isOver.slice(wanted.from, wanted.to).includes(true);
    return { ride, count, cause: isOverbooked ? "too-few-seats" : "no-through-seat" };
  });
}
