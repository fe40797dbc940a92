import { eat, type Eating } from "@/lib/claims/eat";
import { RULES, type RuleId } from "@/lib/claims/rules/registry";
import type { Ticket } from "./line";
import { lineProblem } from "./line-problem";
import { segmentLoads } from "./tickets";
import { wholeSeats } from "./whole-seats";

/** A run of the eating algorithm reaches full segments at these times, and stops these tickets. */
export interface Filling {
  time: number;
  segments: number[];
  stopped: number[];
}

export interface Allocation {
  /** The rule's result on the whole claims, before rounding. */
  exact: number[];
  quotas: number[];
  /** By segment: seats given to quotas, and seats left for any ticket to use. */
  loads: number[];
  pool: number[];
  fillings: Filling[];
}

export function runRule(
  rule: RuleId,
  seats: readonly number[],
  tickets: readonly Ticket[],
  demand: readonly number[],
): Eating {
  return eat(lineProblem(seats, tickets, demand), RULES[rule].profile(demand));
}

/** Whole-seat quotas for whole claims, which `wholeSeats` makes from fractional demand. */
export function allocate(
  rule: RuleId,
  seats: readonly number[],
  tickets: readonly Ticket[],
  claims: readonly number[],
): Allocation {
  const { allocation: exact, runOuts } = runRule(rule, seats, tickets, claims);
  const quotas = wholeSeats(seats.length, tickets, exact);
  const loads = segmentLoads(seats.length, tickets, quotas);
  return {
    exact,
    quotas,
    loads,
    pool: seats.map((count, segment) => count - loads[segment]!),
    fillings: runOuts.map(({ time, goods, stopped }) => ({ time, segments: goods, stopped })),
  };
}
