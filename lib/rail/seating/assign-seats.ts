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
  const { coaches, usable, seats, rides } = problem;
  const groups = coachGroups(coaches);
  const held = groups.map((group) => heldPlaces(problem, group, previous ?? []));
  const numbered = seatsOfCoaches(usable.length, coaches);
  const off = numbered.map((count, segment) => Math.max(0, count - usable[segment]!));
  const lacking = off.map((count, segment) =>
    Math.min(count, Math.max(0, numbered[segment]! - (seats?.[segment] ?? Infinity))),
  );
  const freeBeside = (taken: readonly Ride[][]): FreeSeats =>
    groups.map((group, index) =>
      loadsOf(usable.length, taken[index] ?? []).map((load, segment) =>
        usesSegment(group, segment) ? group.coachAt.length - load : 0,
      ),
    );
  const offSaleBeside = (taken: readonly Ride[][]): Ride[][] =>
    blockedRides(
      freeBeside(taken),
      lacking,
      off.map((count, segment) => count - lacking[segment]!),
    );
  const shareBeside = (taken: readonly Ride[][]): Promise<Shares> =>
    shareAmongGroups(
      freeBeside(taken).map((free, index) => ({ ...groups[index]!, seats: free })),
      usable,
      rides,
      held.map((byRide) => byRide.map((places) => places.length)),
    );

  const offSale = offSaleBeside([]);
  const usual = chartOf(
    problem,
    { groups, held, offSale, shares: await shareBeside(offSale), isBlockedFirst: true },
    previous,
  );
  if (groups.length === 1 || !off.some(Boolean) || (usual.unseated.length === 0 && !usual.moved))
    return usual;

  // That stranded or moved someone. So the rides choose first, and what goes off sale is fitted round them, a segment at a time.
  const shares = await shareBeside([]);
  const gaps = offSaleBeside(
    shares.map((byRide) => rides.map((ride, index) => ({ ...ride, count: byRide[index]! }))),
  ).map((own) =>
    loadsOf(usable.length, own).flatMap((count, from) => (count > 0 ? { from, to: from + 1, count } : [])),
  );
  const fitted = chartOf(problem, { groups, held, offSale: gaps, shares, isBlockedFirst: false }, previous);
  return (seatsIn(fitted.unseated) - seatsIn(usual.unseated) || fitted.moved! - usual.moved!) < 0
    ? fitted
    : usual;
}

/** By group: what sits in it, and what is kept off sale there. */
interface Layout {
  groups: readonly CoachGroup[];
  held: number[][][];
  shares: Shares;
  offSale: Ride[][];
  isBlockedFirst: boolean;
}

function chartOf(
  problem: SeatingProblem,
  { groups, held, shares, offSale, isBlockedFirst }: Layout,
  previous: readonly HeldSeats[] | undefined,
): SeatChart {
  const { coaches, rides } = problem;
  const [blocks, blocked]: [Block[], SeatRun[]] = [[], []];
  let kept = 0;
  groups.forEach((group, index) => {
    const riders = rides.flatMap(({ from, to }, ride) => {
      const count = shares[index]![ride]!;
      return count > 0 ? { ride, from, to, count, held: held[index]![ride]! } : [];
    });
    const seated = seatWithBlocked(group, riders, offSale[index]!, isBlockedFirst);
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

/** With `isBlockedFirst`, seats that are blocked for all of the group's way are its last ones. Others are seated as any ride is. */
function seatWithBlocked(
  group: CoachGroup,
  riders: readonly Party[],
  offSale: readonly Ride[],
  isBlockedFirst: boolean,
): { places: number[][]; blocked: SeatRun[] } {
  const partWay = offSale.filter((ride) => !isBlockedFirst || !covers(ride, group));
  const open = group.coachAt.length - seatsIn(offSale) + seatsIn(partWay);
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
