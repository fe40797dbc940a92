import type { Optimised } from "@/lib/claims/apply-rule";
import { eat } from "@/lib/claims/eat";
import { fillProfile } from "@/lib/claims/fill-profile";
import { maximise } from "@/lib/claims/linear-program";
import type { LinearSolver } from "@/lib/claims/maximise-expected";
import type { Problem } from "@/lib/claims/problem";
import { largest, zeros } from "@/lib/collections";
import { hasBuckets } from "../network/buckets";
import type { Ticket } from "../network/line";
import { lineOptimum } from "./line-optimum";

/**
 * The solver for a train's problem. The flow on the line knows nothing of caps on groups, so the general solver
 * takes over if its answer breaks one.
 */
export function seatSolver(segmentCount: number, tickets: readonly Ticket[], whole: boolean): LinearSolver {
  return async (problem, values, owners) => {
    const { capacities, demands } = problem;
    const rides = owners?.map((ticket) => tickets[ticket]!) ?? tickets;
    const flow = lineOptimum(capacities.slice(0, segmentCount), rides, demands, dearerOnTies(rides, values));
    const capCount = capacities.length - segmentCount;
    const breaksCap =
      capCount > 0 &&
      problem.loadsOf(flow.allocation).some((load, good) => good >= segmentCount && load > capacities[good]!);
    return breaksCap
      ? maximise(problem, values, { whole })
      : { ...flow, prices: [...flow.prices, ...zeros(capCount)] };
  };
}

/** Far too little to outweigh any real difference, or to show in a bid price. */
const TIE_BREAK = 1e-8;

/** A rule that looks at no prices values a ticket's buckets alike. The seats then go to the dearest. */
function dearerOnTies(rides: readonly Ticket[], values: readonly number[]): readonly number[] {
  return hasBuckets(rides)
    ? values.map((value, ride) => value && value + TIE_BREAK * (rides[ride]!.bucket?.price ?? 1))
    : values;
}

/** Makes an optimum efficient. No solver has a reason to serve a ticket that is worth nothing, or too little to tell from nothing. */
export function withLeftoversGiven(problem: Problem, { allocation, values, steps }: Optimised): number[] {
  const negligible = 1e-9 * largest(values);
  const overlooksSome = values.some(
    (value, ticket) =>
      value * (steps?.[ticket]!.at(-1)?.chance ?? 1) <= negligible &&
      allocation[ticket]! < problem.demands[ticket]!,
  );
  return overlooksSome ? eat(problem, fillProfile(problem.demands, allocation)).allocation : allocation;
}
