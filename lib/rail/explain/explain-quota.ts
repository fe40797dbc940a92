import { RULES } from "@/lib/claims/rules/registry";
import type { OptimisingRule } from "@/lib/claims/rules/rule";
import { indexesWhere, sum, sumOver } from "@/lib/collections";
import type { Allocation, BidPrices } from "../allocate/allocation";
import type { Planning } from "../allocate/planning";
import { chanceOfNext, claimUnder } from "../allocate/claims-under";
import { ruleInputsOf } from "../allocate/rule-inputs";
import {
  capsForQuotas,
  leastQuota,
  mostQuota,
  seatsForQuotas,
  type LimitedTicket,
} from "../limits/applied-limits";
import { segmentLoads, usesSegment } from "../network/tickets";

/** What keeps a quota from being lower. */
export type Floor = "minimum" | "sold" | "guarantee" | "station";

type Shortfall =
  | {
      kind: "limited";
      /** The first of this ticket's segments to fill, and any that filled at the same time. */
      segment: number;
      alsoFilled: number[];
      /** The other tickets with a quota on that segment, largest first. */
      sharedWith: number[];
    }
  | { kind: "capped"; cap: number }
  | {
      /** Worth less than the bid prices of what it takes, or worth them but left with the last of the seats. */
      kind: "outbid" | "marginal";
      /** Of its next seat; times the chance of selling it, under a rule that weighs risk. */
      value: number;
      price: number;
      /** Its segments and caps that have a price or are full, the dearest segment first. */
      segments: number[];
      caps: number[];
    };

export type Reason =
  | { kind: "no-claim" | "met" | "closed" | "pinned" | "maximum" | "above-claim" | "pool-only" }
  | (Shortfall & { floor?: Floor });

/** Why a ticket's quota is what it is, read from the run that produced it. */
export function explainQuota(planning: Planning, outcome: Allocation, ticket: number): Reason {
  const limit = planning.limits.tickets.find((limited) => limited.ticket === ticket) ?? { ticket };
  const rule = RULES[outcome.rule];
  const [quota, claim] = [outcome.planned[ticket]!, claimUnder(planning, rule, ticket)];
  if (limit.closed && !limit.sold) return { kind: "closed" };
  if (limit.pin === quota) return { kind: "pinned" };
  if (planning.limits.poolOnly.includes(ticket)) return { kind: "pool-only" };
  if (quota > claim) return { kind: "above-claim" };
  if (quota === claim) return { kind: claim === 0 ? "no-claim" : "met" };
  if (quota === mostQuota(limit)) return { kind: "maximum" };

  const shortfall =
    "values" in rule
      ? byBidPrices(planning, outcome, rule, outcome.bidPrices!, ticket)
      : byFilling(planning, outcome, ticket);
  const floor = floorOf(limit, outcome);
  return floor ? { ...shortfall, floor } : shortfall;
}

function floorOf(limit: LimitedTicket, { exact, guarantees, floorSeats }: Allocation): Floor | undefined {
  const amount = exact[limit.ticket]!;
  if (amount === 0) return undefined;
  if (amount === leastQuota(limit)) return amount === limit.sold ? "sold" : "minimum";
  if (amount === floorSeats?.[limit.ticket]) return "station";
  return amount === guarantees?.[limit.ticket] ? "guarantee" : undefined;
}

function byFilling(
  { tickets, limits }: Planning,
  { planned: quotas, fillings }: Allocation,
  ticket: number,
): Shortfall {
  const { segments, caps } = fillings.find(({ stopped }) => stopped.includes(ticket))!;
  const [segment, ...alsoFilled] = segments.filter((full) => usesSegment(tickets[ticket]!, full));
  if (segment === undefined)
    return { kind: "capped", cap: caps.find((cap) => limits.caps[cap]!.tickets.includes(ticket))! };
  const others = indexesWhere(
    tickets,
    (other, index) => index !== ticket && quotas[index]! > 0 && usesSegment(other, segment),
  );
  return { kind: "limited", segment, alsoFilled, sharedWith: others.sort((a, b) => quotas[b]! - quotas[a]!) };
}

function byBidPrices(
  planning: Planning,
  { planned: quotas }: Allocation,
  rule: OptimisingRule,
  prices: BidPrices,
  ticket: number,
): Shortfall {
  const { tickets, limits } = planning;
  const room = seatsForQuotas(limits);
  const loads = segmentLoads(room.length, tickets, quotas);
  const segments = indexesWhere(
    prices.segments,
    (price, segment) =>
      usesSegment(tickets[ticket]!, segment) && (price > 0 || loads[segment] === room[segment]),
  ).sort((a, b) => prices.segments[b]! - prices.segments[a]!);
  const caps = indexesWhere(
    capsForQuotas(limits),
    ({ tickets: members, max }, cap) =>
      members.includes(ticket) && (prices.caps[cap]! > 0 || sumOver(members, quotas) === max),
  );
  const total =
    sum(segments.map((segment) => prices.segments[segment]!)) + sum(caps.map((cap) => prices.caps[cap]!));
  // To the four decimals of a fare.
  const price = Math.round(total * 1e4) / 1e4;
  const chance =
    rule.weighsRisk && planning.variance ? chanceOfNext(planning, rule, ticket, quotas[ticket]!) : 1;
  const value = Math.round(rule.values(ruleInputsOf(planning))[ticket]! * chance * 1e4) / 1e4;
  return { kind: value < price ? "outbid" : "marginal", value, price, segments, caps };
}
