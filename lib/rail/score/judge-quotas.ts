import { roomFor } from "@/lib/claims/problem";
import { areSameNumbers, sumOver } from "@/lib/collections";
import { counted, listedFew, quoted } from "@/lib/text";
import { boundsOf } from "../allocate/bounds";
import type { Planning } from "../allocate/planning";
import type { Controls } from "../controls/controls";
import { heldSeats } from "../controls/sell";
import { capsForQuotas, leastQuota, mostQuota, seatsForQuotas } from "../limits/applied-limits";
import { describeLeast, describeMost } from "../limits/limit-conflicts";
import { withCheaper } from "../network/buckets";
import { segmentName, ticketName } from "../network/line";
import { segmentLoads } from "../network/tickets";
import { lineProblem } from "../optimum/line-problem";
import { salesScoreOf, scoreOf, type Best, type SalesScore } from "./score";

type TicketSeats = { ticket: number; seats: number };

export interface Judgement extends SalesScore {
  quotas: number[];
  planned: number[];
  /** By segment. The pool is negative where the quotas oversell. */
  loads: number[];
  pool: number[];
  /** Each list has the largest first. Quota above a ticket's claim: */
  wasted: TicketSeats[];
  /** Quotas above the seats that a segment may sell: */
  oversold: { segment: number; seats: number }[];
  /** Seats that a ticket short of its claim could have, on its own, at no cost to any other: */
  improvable: TicketSeats[];
  /** The same in sentences, with any limits that the quotas break. */
  findings: string[];
}

const MOST_NAMED = 5;

/** Scores a plan's controls, such as those in force, on the demand of a comparison. */
export function judgeControls(comparison: Planning & { bestSales: Best }, controls: Controls): Judgement {
  const { quotas, planned, ceilings } = controls;
  const score = salesScoreOf(comparison, comparison.bestSales, controls);
  const held = heldSeats(comparison.tickets, quotas, score.served);
  const faults = faultsOf(comparison, quotas, held);
  const isRigid = areSameNumbers(ceilings, withCheaper(comparison.tickets, quotas));
  return {
    ...score,
    ...faults,
    planned,
    pool: faults.pool.map((seats) => (isRigid ? Math.min(0, seats) : seats)),
  };
}

/** Scores whole quotas from elsewhere, of which nothing more is known, beside the rules of a comparison. */
export function judgeQuotas(comparison: Planning & { best: Best }, quotas: readonly number[]): Judgement {
  const faults = faultsOf(comparison, quotas, quotas);
  const isRigid = comparison.terms.selling.rigid;
  return {
    ...scoreOf(comparison, comparison.best, quotas),
    ...faults,
    served: quotas.map((quota, ticket) => Math.min(quota, comparison.claims[ticket]!)),
    planned: [...quotas],
    pool: faults.pool.map((seats) => (isRigid ? Math.min(0, seats) : seats)),
  };
}

/** `held` is the seats that each ticket keeps from others, by its quota or by selling them. */
function faultsOf(
  comparison: Planning,
  quotas: readonly number[],
  held: readonly number[],
): Omit<Judgement, keyof SalesScore | "planned"> {
  const { stops, tickets, claims, limits } = comparison;
  const problem = lineProblem(
    seatsForQuotas(limits),
    tickets,
    boundsOf(comparison).uppers,
    capsForQuotas(limits),
  );
  const spare = problem.loadsOf(held).map((load, good) => problem.capacities[good]! - load);
  const loads = segmentLoads(limits.sellable.length, tickets, quotas);
  const pool = limits.sellable.map((seats, segment) => seats - loads[segment]!);

  const wasted = ranked(quotas.map((quota, ticket) => ({ ticket, seats: quota - claims[ticket]! })));
  const oversold = ranked(pool.map((seats, segment) => ({ segment, seats: -seats })));
  const improvable = ranked(
    held.map((quota, ticket) => ({
      ticket,
      seats: roomFor(problem, ticket, spare, problem.demands[ticket]! - quota),
    })),
  );
  const onTicket = ({ ticket, seats }: TicketSeats): string =>
    `${counted(seats, "seat")} on ${ticketName(stops, tickets[ticket]!)}`;
  const findings = [
    ...finding(
      "Oversold",
      oversold.map(({ segment, seats }) => `${counted(seats, "seat")} on ${segmentName(stops, segment)}`),
    ),
    ...finding("Wasted on quotas above demand", wasted.map(onTicket)),
    ...finding("Free for station pairs that want more, each on its own", improvable.map(onTicket)),
    ...finding("Limits broken", brokenLimits(comparison, quotas, pool)),
  ];
  return { quotas: [...quotas], loads, pool, wasted, oversold, improvable, findings };
}

function ranked<Entry extends { seats: number }>(entries: Entry[]): Entry[] {
  return entries.filter(({ seats }) => seats > 0).sort((a, b) => b.seats - a.seats);
}

function finding(label: string, items: string[]): string[] {
  return items.length === 0 ? [] : [`${label}: ${listedFew(items, MOST_NAMED)}.`];
}

function brokenLimits(
  { stops, tickets, limits }: Planning,
  quotas: readonly number[],
  pool: number[],
): string[] {
  return [
    ...limits.tickets.flatMap((limit) => {
      const quota = quotas[limit.ticket]!;
      const broken =
        quota < leastQuota(limit) ? describeLeast(limit) : quota > mostQuota(limit) && describeMost(limit);
      return broken ? `${ticketName(stops, tickets[limit.ticket]!)} has ${quota} despite ${broken}` : [];
    }),
    ...limits.caps.flatMap(({ name, tickets: members, max }) => {
      const total = sumOver(members, quotas);
      return total > max ? `${quoted(name)} has ${total} despite a cap of ${max}` : [];
    }),
    ...limits.heldBack.flatMap((held, segment) => {
      const left = Math.max(0, pool[segment]!);
      return left < held
        ? `${segmentName(stops, segment)} leaves ${left} of the ${held} seats meant for the pool`
        : [];
    }),
  ];
}
