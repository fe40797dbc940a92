import type { DemandStep } from "@/lib/claims/demand-steps";
import { eat } from "@/lib/claims/eat";
import { fillProfile } from "@/lib/claims/fill-profile";
import { maximise, type Optimum } from "@/lib/claims/linear-program";
import { maximiseAbove } from "@/lib/claims/maximise-above";
import { maximiseExpected } from "@/lib/claims/maximise-expected";
import type { Problem } from "@/lib/claims/problem";
import { largest, zeros } from "@/lib/collections";
import type { Planning } from "./comparison";
import type { Ticket } from "./line";
import { lineOptimum } from "./line-optimum";

/**
 * The efficient amounts of the greatest value on a train, each at or above its lower bound. The flow on the line
 * knows nothing of caps on groups, so the general solver takes over if its answer breaks one. With `steps`, it is
 * the greatest expected value.
 */
export async function optimiseSeats(
  { seats, tickets }: Planning,
  problem: Problem,
  lowers: readonly number[],
  values: readonly number[],
  whole: boolean,
  steps?: readonly (readonly DemandStep[])[],
): Promise<Optimum> {
  const capCount = problem.capacities.length - seats.length;
  async function bestOf(
    rest: Problem,
    worths: readonly number[],
    rides: readonly Ticket[],
  ): Promise<Optimum> {
    const flow = lineOptimum(rest.capacities.slice(0, seats.length), rides, rest.demands, worths);
    const breaksCap =
      capCount > 0 &&
      rest
        .loadsOf(flow.allocation)
        .some((load, good) => good >= seats.length && load > rest.capacities[good]!);
    return breaksCap
      ? maximise(rest, worths, { whole })
      : { ...flow, prices: [...flow.prices, ...zeros(capCount)] };
  }
  const { allocation, prices } = await maximiseAbove(problem, lowers, (rest) =>
    steps
      ? maximiseExpected(rest, lowers, values, steps, (split, worths, owners) =>
          bestOf(
            split,
            worths,
            owners.map((ticket) => tickets[ticket]!),
          ),
        )
      : bestOf(rest, values, tickets),
  );
  // Neither method has a reason to serve a ticket that is worth nothing, or too little to tell from nothing.
  const negligible = 1e-9 * largest(values);
  const overlooksSome = values.some(
    (value, ticket) =>
      value * (steps?.[ticket]!.at(-1)?.chance ?? 1) <= negligible &&
      allocation[ticket]! < problem.demands[ticket]!,
  );
  return {
    allocation: overlooksSome
      ? eat(problem, fillProfile(problem.demands, allocation)).allocation
      : allocation,
    prices: prices.map((price) => Math.round(price * 1e6) / 1e6),
  };
}
