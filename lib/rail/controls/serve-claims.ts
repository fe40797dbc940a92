import { boundedProfile } from "@/lib/claims/bounded-profile";
import { eat } from "@/lib/claims/eat";
import { cpProfile } from "@/lib/claims/rules/cp";
import { areSameNumbers, zeros } from "@/lib/collections";
import { withoutNoise } from "@/lib/without-noise";
import type { Planning } from "../allocate/planning";
import type { Ticket } from "../network/line";
import { lineProblem } from "../optimum/line-problem";
import { wholeQuotas } from "../optimum/whole-quotas";
import { afterRelease, type Controls } from "./controls";
import { freeSeats, roomUnderCaps } from "./sell";

/**
 * What controls sell under the selling rule if the claims are exactly what is asked for. Each ticket first takes its
 * quota. The rest of the requests then come well mixed, and take the pool and any released quota. That is the eating
 * algorithm at speeds in proportion to them, so first come gives what `cp` does.
 */
export function serveClaims(
  { tickets, claims }: Pick<Planning, "tickets" | "claims">,
  given: Controls,
): number[] {
  const { quotas, ceilings, sold } = given;
  const served = claims.map((claim, ticket) => Math.max(sold[ticket]!, Math.min(claim, quotas[ticket]!)));
  const controls = given.releaseDays === null ? given : afterRelease(given);
  const free = freeSeats(tickets, controls, served).map((seats) => Math.max(0, seats));
  const rest = claims.map((claim, ticket) => Math.max(0, claim - served[ticket]!));
  const uppers = rest.map((wanted, ticket) =>
    Math.max(0, Math.min(wanted, ceilings[ticket]! - served[ticket]!)),
  );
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
  const more = wholeQuotas(problem, free.length, tickets, eat(problem, profile).allocation.map(withoutNoise));
  return served.map((count, ticket) => count + more[ticket]!);
}

/** Most plans leave no free seat that anyone wants, and a season's are many. */
function anyHasRoom(tickets: readonly Ticket[], wanted: readonly number[], free: readonly number[]): boolean {
  const fullBefore = [0];
  for (const seats of free) fullBefore.push(fullBefore.at(-1)! + Number(seats === 0));
  return tickets.some(({ from, to }, ticket) => wanted[ticket]! > 0 && fullBefore[from] === fullBefore[to]);
}
