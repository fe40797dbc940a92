import { RULE_IDS, type RuleId } from "@/lib/claims/rules/registry";
import { allocate, type Allocation } from "./allocate";
import type { Departure, Ticket } from "./line";
import { scorecardOf, totalsOf, type Scorecard, type Totals } from "./scorecard";
import { segmentLoads, ticketsOf } from "./tickets";
import { wholeSeats } from "./whole-seats";

export interface Outcome extends Allocation {
  rule: RuleId;
  scorecard: Scorecard;
  exactTotals: Totals;
}

export interface Comparison extends Departure {
  tickets: Ticket[];
  /** Demand in whole passengers, by ticket, and the load that it would put on each segment. */
  claims: number[];
  claimLoads: number[];
  outcomes: Outcome[];
}

export function compareRules(departure: Departure, rules: readonly RuleId[] = RULE_IDS): Comparison {
  const { stops, seats, demand } = departure;
  const tickets = ticketsOf(stops);
  const claims = wholeSeats(seats.length, tickets, demand);
  const outcomes = rules.map((rule): Outcome => {
    const allocation = allocate(rule, seats, tickets, claims);
    return {
      rule,
      ...allocation,
      scorecard: scorecardOf(departure, tickets, claims, allocation.quotas),
      exactTotals: totalsOf(tickets, claims, allocation.exact),
    };
  });
  return { ...departure, tickets, claims, claimLoads: segmentLoads(seats.length, tickets, claims), outcomes };
}
