import { RULES } from "@/lib/claims/rules/registry";
import type { Allocation } from "../allocate/allocation";
import { claimUnder, nestedStepsUnder } from "../allocate/claims-under";
import type { Planning } from "../allocate/planning";
import { ruleInputsOf } from "../allocate/rule-inputs";
import { nestsIn, withCheaper } from "../network/buckets";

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
  if (weighsRisk) protectDearer(planning, allocation, shares, ceilings);
  return ceilings;
}

/** Where a nest is short of seats, none of its buckets may take those that the rule keeps for the dearer ones, however much it is worth. */
function protectDearer(
  planning: Planning,
  { rule, planned }: Allocation,
  shares: readonly number[],
  ceilings: number[],
): void {
  const steps = nestedStepsUnder(planning, RULES[rule]);
  const { tickets, limits, claimLoads } = planning;
  for (const nest of nestsIn(tickets)) {
    const open = nest.filter((ticket) => steps.has(ticket));
    const isShort = open.some((ticket) => planned[ticket]! < claimUnder(planning, RULES[rule], ticket));
    const { from, to } = tickets[nest[0]!]!;
    // On a roomy train, seats that are planned for other tickets will mostly go unsold, and the nest may count on them.
    const spare = limits.sellable
      .slice(from, to)
      .map((seats, place) => seats - Math.max(claimLoads[from + place]!, shares[nest[0]!]!));
    for (const ticket of open.slice(1))
      ceilings[ticket] = isShort ? shares[ticket]! + Math.max(0, Math.min(...spare)) : Infinity;
  }
}

/** Whether a ticket's value passes the bid prices of its segments. Without prices, or with a station to protect, any does. */
function worthTest(
  planning: Planning,
  { rule: ruleId, bidPrices, floorSeats }: Allocation,
): (ticket: number, how: "above" | "at least") => boolean {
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
