import { roomFor } from "@/lib/claims/problem";
import { sum } from "@/lib/collections";
import { counted, listedFew, quoted } from "@/lib/text";
import { boundsOf } from "../allocate/bounds";
import type { Planning } from "../allocate/planning";
import { leastQuota, mostQuota, seatsForQuotas } from "../limits/applied-limits";
import { describeLeast, describeMost } from "../limits/limit-conflicts";
import { segmentName, ticketName } from "../network/line";
import { segmentLoads } from "../network/tickets";
import { lineProblem } from "../optimum/line-problem";
import { standingOf, type Best, type Standing } from "./standing";

type TicketSeats = { ticket: number; seats: number };

export interface Judgement extends Standing {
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

/** Scores whole quotas from elsewhere, such as those in force, beside the rules of a comparison. `planned` is as in an Allocation. */
export function judgeQuotas(
  comparison: Planning & { best: Best },
  quotas: readonly number[],
  planned = quotas,
): Judgement {
  const { stops, tickets, claims, limits } = comparison;
  const problem = lineProblem(seatsForQuotas(limits), tickets, boundsOf(comparison).uppers, limits.caps);
  const spare = problem.loadsOf(planned).map((load, good) => problem.capacities[good]! - load);
  const loads = segmentLoads(limits.sellable.length, tickets, quotas);
  const left = limits.sellable.map((seats, segment) => seats - loads[segment]!);
  const pool = comparison.terms.selling.rigid ? left.map((seats) => Math.min(0, seats)) : left;

  const wasted = ranked(quotas.map((quota, ticket) => ({ ticket, seats: quota - claims[ticket]! })));
  const oversold = ranked(pool.map((seats, segment) => ({ segment, seats: -seats })));
  const improvable = ranked(
    planned.map((quota, ticket) => ({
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
    ...finding("Free for tickets that want more, each on its own", improvable.map(onTicket)),
    ...finding("Limits broken", brokenLimits(comparison, quotas, pool)),
  ];
  const standing = standingOf(comparison, comparison.best, planned);
  return {
    ...standing,
    quotas: [...quotas],
    planned: [...planned],
    loads,
    pool,
    wasted,
    oversold,
    improvable,
    findings,
  };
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
      const total = sum(members.map((ticket) => quotas[ticket]!));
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
