import { boundedProfile } from "@/lib/claims/bounded-profile";
import { eat } from "@/lib/claims/eat";
import { cpProfile } from "@/lib/claims/rules/cp";
import { areSameNumbers, sumOver, zeros } from "@/lib/collections";
import { withoutNoise } from "@/lib/without-noise";
import { nestsIn } from "../network/buckets";
import type { Ticket } from "../network/line";
import { segmentLoads } from "../network/tickets";
import { lineProblem } from "../optimum/line-problem";
import { wholeQuotas } from "../optimum/whole-quotas";
import { afterRelease, type Controls } from "./controls";
import { freeSeats, heldSeats, roomUnderCaps, sell } from "./sell";

/**
 * What controls sell under the selling rule if the claims are exactly what is asked for. Each ticket first takes its
 * quota. The rest of the requests then come well mixed, and take the pool and any released quota. That is the eating
 * algorithm at speeds in proportion to them, so first come gives what `cp` does.
 */
export function serveClaims(
  {
    tickets,
    claims,
    roundsPairsAlone,
  }: { tickets: readonly Ticket[]; claims: readonly number[]; roundsPairsAlone?: boolean },
  given: Controls,
): number[] {
  const { quotas, ceilings, sold } = given;
  const served = claims.map((claim, ticket) => Math.max(sold[ticket]!, Math.min(claim, quotas[ticket]!)));
  takeCheaperQuotas(tickets, claims, given, served);
  const controls = given.releaseDays === null ? given : afterRelease(given);
  const free = freeSeats(tickets, controls, served).map((seats) => Math.max(0, seats));
  const rest = claims.map((claim, ticket) => Math.max(0, claim - served[ticket]!));
  const uppers = rest.map((wanted, ticket) =>
    Math.max(0, Math.min(wanted, ceilings[ticket]! - served[ticket]!)),
  );
  for (const nest of nestsIn(tickets)) shareNestedRoom(nest, ceilings, served, rest, uppers);
  if (!anyHasRoom(tickets, uppers, free)) return served;

  const room = roomUnderCaps(controls, served);
  const problem = lineProblem(
    free,
    tickets,
    uppers,
    controls.caps.map((cap, position) => ({ ...cap, max: Math.max(0, room[position]!) })),
  );
  const profile = areSameNumbers(rest, uppers)
    ? cpProfile(rest)
    : boundedProfile(cpProfile(rest), { lowers: zeros(rest.length), uppers });
  const more = wholeQuotas(
    problem,
    free.length,
    tickets,
    eat(problem, profile).allocation.map(withoutNoise),
    !roundsPairsAlone,
  );
  return served.map((count, ticket) => count + more[ticket]!);
}

/** Nested buckets that want more than their own quota take what the cheaper ones leave of theirs, the dearest first. */
function takeCheaperQuotas(
  tickets: readonly Ticket[],
  claims: readonly number[],
  controls: Controls,
  served: number[],
): void {
  const nests = nestsIn(tickets);
  if (nests.length === 0) return;
  // With no free seat, the selling rule lets a request take just those.
  const full = {
    ...controls,
    seatsOnSale: segmentLoads(
      controls.seatsOnSale.length,
      tickets,
      heldSeats(tickets, controls.quotas, served),
    ),
  };
  const [requests, sales] = [[] as number[], Int32Array.from(served)];
  for (const nest of nests) {
    const unsold = Math.max(0, sumOver(nest, controls.quotas) - sumOver(nest, served));
    for (const ticket of nest)
      for (let left = Math.min(unsold, claims[ticket]! - served[ticket]!); left > 0; left--)
        requests.push(ticket);
  }
  sell(tickets, full, Int32Array.from(requests), sales);
  sales.forEach((count, ticket) => (served[ticket] = count));
}

/** Sets the most that each of a nest's buckets can still sell, if their requests come well mixed until a ceiling stops them. */
function shareNestedRoom(
  nest: readonly number[],
  ceilings: readonly number[],
  served: readonly number[],
  rest: readonly number[],
  uppers: number[],
): void {
  let [open, takenByCheaper] = [[...nest], 0];
  while (open.length > 0) {
    const rooms = open.map((ticket, position) =>
      Math.max(0, ceilings[ticket]! - sumOver(nest.slice(position), served) - takenByCheaper),
    );
    const times = rooms.map(
      (room, position) => room / (sumOver(open.slice(position), rest) || Number.MIN_VALUE),
    );
    const first = times.lastIndexOf(Math.min(...times));
    const stopped = open.slice(first);
    const more = Math.min(rooms[first]!, sumOver(stopped, rest));
    // Rounding from the cheapest up, always down, keeps each of them within its own ceiling.
    let [wanted, given] = [0, 0];
    for (const ticket of stopped.toReversed()) {
      wanted += rest[ticket]!;
      uppers[ticket] = Math.floor((more * wanted) / (sumOver(stopped, rest) || 1)) - given;
      given += uppers[ticket];
    }
    [open, takenByCheaper] = [open.slice(0, first), takenByCheaper + more];
  }
}

/** Most plans leave no free seat that anyone wants, and a season's are many. */
function anyHasRoom(tickets: readonly Ticket[], wanted: readonly number[], free: readonly number[]): boolean {
  const fullBefore = [0];
  for (const seats of free) fullBefore.push(fullBefore.at(-1)! + Number(seats === 0));
  return tickets.some(({ from, to }, ticket) => wanted[ticket]! > 0 && fullBefore[from] === fullBefore[to]);
}
