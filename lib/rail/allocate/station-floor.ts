import { RULES } from "@/lib/claims/rules/registry";
import { indexesWhere, sumOver, zeros } from "@/lib/collections";
import { withoutNoise } from "@/lib/without-noise";
import { capsForQuotas, seatsForQuotas } from "../limits/applied-limits";
import { segmentLoads } from "../network/tickets";
import { floorFlow, type Ride } from "../optimum/floor-flow";
import type { Division } from "./allocation";
import { boundsOf } from "./bounds";
import type { Planning } from "./planning";
import { ruleInputsOf } from "./rule-inputs";

// An automatic floor lies this far under the share of the busiest segment's demand that fits. It then adds this many of a
// count's deviations, since a small station's share swings most and costs least to protect.
const AUTO_BELOW = 0.15;
const AUTO_DEVIATIONS = 1.2;

/**
 * Raises the boarding stations that a rule leaves under their floor. Seats that meet the floors at the least cost to the
 * rule are set aside for the stations that need them, and the rule runs again above those.
 */
export async function meetStationFloor(
  planning: Planning,
  unaided: Division,
  divideAbove: (floorSeats: number[]) => Promise<Division>,
): Promise<Division> {
  const { tickets, demand } = planning;
  const byStop = (amounts: ArrayLike<number>): number[] => {
    const totals = zeros(planning.stops.length);
    tickets.forEach(({ from }, ticket) => (totals[from]! += amounts[ticket]!));
    return totals;
  };
  const claimed = byStop(planning.claims);
  const floorOf = floorRule(planning);
  const floors = byStop(demand).map((passengers, stop) =>
    Math.min(claimed[stop]!, Math.ceil(withoutNoise(floorOf(passengers)))),
  );
  const under = ({ quotas }: Division, wanted: readonly number[]): number[] =>
    indexesWhere(byStop(quotas), (planned, stop) => planned < wanted[stop]! - 1e-9);
  if (under(unaided, floors).length === 0) return unaided;

  const best = closestToFloors(planning, unaided, floors, byStop);
  const reached = byStop(best).map((planned, stop) => Math.min(planned, floors[stop]!));
  const helped = new Set(indexesWhere(byStop(best), (planned, stop) => planned <= floors[stop]!));
  let division = await divideAbove(
    best.map((seats, ticket) => (helped.has(tickets[ticket]!.from) ? seats : 0)),
  );
  // What those stations take may push another under. Then the seats are divided just as was found.
  if (under(division, reached).length > 0) division = await divideAbove(best);
  const planned = byStop(division.quotas);
  return {
    ...division,
    floorMisses: under(division, floors).map((stop) => ({
      stop,
      floor: floors[stop]!,
      planned: planned[stop]!,
    })),
  };
}

/** From a station's demand to its floor. */
function floorRule({ terms, limits, claimLoads }: Planning): (demand: number) => number {
  const { stationFloor } = terms.selling;
  if (stationFloor !== "auto") return (demand) => demand * stationFloor!;
  const fitting = Math.min(
    1,
    ...limits.sellable.map((seats, segment) => (claimLoads[segment] ? seats / claimLoads[segment] : 1)),
  );
  return (demand) => Math.max(0, fitting - AUTO_BELOW) * demand + AUTO_DEVIATIONS * Math.sqrt(demand);
}

function closestToFloors(
  planning: Planning,
  unaided: Division,
  floors: number[],
  byStop: (amounts: number[]) => number[],
): number[] {
  const { tickets, limits } = planning;
  const rule = RULES[unaided.rule];
  const { lowers, uppers } = boundsOf(planning);
  const whole = (amount: number): number => Math.floor(withoutNoise(amount));
  const rides: (Ride & { ticket: number })[] = [];
  const add = (ticket: number, limit: number, value: number): void =>
    void (limit > 0 && rides.push({ ...tickets[ticket]!, ticket, limit, value }));
  const values = "values" in rule ? rule.values(ruleInputsOf(planning)) : undefined;
  tickets.forEach((_, ticket) => {
    const open = whole(uppers[ticket]! - lowers[ticket]!);
    // A fair rule has no values, so the cost to it is the seats that it gave and that are taken back.
    const given = values ? open : Math.min(open, whole(unaided.quotas[ticket]! - lowers[ticket]!));
    add(ticket, given, values?.[ticket] ?? 1);
    add(ticket, open - given, 0);
  });
  const room = seatsForQuotas(limits);
  const taken = segmentLoads(room.length, tickets, lowers);
  const flows = floorFlow(
    room.map((seats, segment) => seats - taken[segment]!),
    rides,
    floors,
    byStop([...lowers]),
  );
  const more = zeros(tickets.length);
  rides.forEach(({ ticket }, ride) => (more[ticket]! += flows[ride]!));
  // The flow knows nothing of caps, so a group that passes its own is cut back in proportion.
  for (const cap of capsForQuotas(limits)) {
    const share = (cap.max - sumOver(cap.tickets, lowers)) / sumOver(cap.tickets, more);
    if (share < 1) for (const ticket of cap.tickets) more[ticket] = Math.floor(more[ticket]! * share);
  }
  return more.map((seats, ticket) => seats + lowers[ticket]!);
}
