import { RULES } from "@/lib/claims/rules/registry";
import { sumOver } from "@/lib/collections";
import type { Allocation } from "../allocate/allocation";
import { boundsOf } from "../allocate/bounds";
import { CEILING_QUANTILE, nestedStepsUnder } from "../allocate/claims-under";
import type { Planning } from "../allocate/planning";
import { distributionOf } from "../allocate/risk";
import { ruleInputsOf } from "../allocate/rule-inputs";
import { nestsIn, withCheaper } from "../network/buckets";
import { segmentLoads } from "../network/tickets";

/** A ticket that the rule serves in full gets no ceiling. One that it cuts may sell what the rule gives it and its cheaper buckets. */
export function ceilingsOf(planning: Planning, allocation: Allocation): number[] {
  const { tickets, claims, demand } = planning;
  const isWorthSeats = worthTest(planning, allocation);
  const weighsRisk = RULES[allocation.rule].weighsRisk && allocation.bidPrices !== null;
  const shares = withCheaper(tickets, allocation.planned);
  const ceilings = allocation.planned.map((seats, ticket) => {
    // Such a rule gives less than the mean to a ticket whose last seats may go unsold, but a ceiling keeps none waiting.
    if (weighsRisk && isWorthSeats(ticket, "above")) return Infinity;
    // A rare ticket's demand may have been rounded to no claim, which is not the same as being served.
    const wasRoundedAway = seats === (planning.sold?.[ticket] ?? 0) && demand[ticket]! > seats;
    return seats >= claims[ticket]! && (!wasRoundedAway || isWorthSeats(ticket, "at least"))
      ? Infinity
      : shares[ticket]!;
  });
  if (weighsRisk) protectDearer(planning, allocation, isWorthSeats, ceilings);
  return ceilings;
}

/** A bucket that is worth its seats may take other tickets' too, but never those that the rule keeps for its own dearer buckets. */
function protectDearer(
  planning: Planning,
  { rule, planned }: Allocation,
  isWorthSeats: WorthTest,
  ceilings: number[],
): void {
  const steps = nestedStepsUnder(planning, RULES[rule]);
  if (steps.size === 0) return;
  const { tickets, limits } = planning;
  const { lowers } = boundsOf(planning);
  const taken = segmentLoads(limits.sellable.length, tickets, lowers);
  const free = limits.sellable.map((seats, segment) => seats - taken[segment]!);
  const shares = withCheaper(tickets, planned);
  const mostWanted = withCheaper(
    tickets,
    tickets.map((_, ticket) => distributionOf(planning, ticket).quantile(CEILING_QUANTILE)),
  );
  for (const nest of nestsIn(tickets)) {
    const { from, to } = tickets[nest[0]!]!;
    const room = Math.min(...free.slice(from, to)) + sumOver(nest, lowers);
    for (const ticket of nest.filter((member) => steps.has(member)).slice(1)) {
      const kept = shares[nest[0]!]! - shares[ticket]!;
      const ceiling =
        isWorthSeats(ticket, "above") && !process.env.TIGHT
          ? Math.max(shares[ticket]!, room - kept)
          : shares[ticket]!;
      ceilings[ticket] = ceiling < mostWanted[ticket]! ? ceiling : Infinity;
    }
  }
}

type WorthTest = (ticket: number, how: "above" | "at least") => boolean;

/** Whether a ticket's value passes the bid prices of its segments. Without prices, or with a station to protect, any does. */
function worthTest(planning: Planning, { rule: ruleId, bidPrices, floorSeats }: Allocation): WorthTest {
  const rule = RULES[ruleId];
  if (!bidPrices || !("values" in rule) || floorSeats) return (_, how) => how === "at least";
  const values = rule.values(ruleInputsOf(planning));
  const before = [0];
  for (const price of bidPrices.segments) before.push(before.at(-1)! + price);
  return (ticket, how) => {
    const { from, to } = planning.tickets[ticket]!;
    return values[ticket]! - (before[to]! - before[from]!) > (how === "above" ? 1e-4 : -1e-4);
  };
}
