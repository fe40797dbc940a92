import { RULES } from "@/lib/claims/rules/registry";
import { listedFew, quoted } from "@/lib/text";
import type { Allocation } from "../allocate/allocation";
import { nestedStepsUnder } from "../allocate/claims-under";
import { isReleased, type Planning } from "../allocate/planning";
import { distributionOf } from "../allocate/risk";
import { controlsOf, type Controls } from "../controls/controls";
import { hasCheaper, nestsIn } from "../network/buckets";
import { segmentName, ticketName } from "../network/line";
import { RULE_LABELS } from "../policy/rule-labels";
import { explainQuota, type Floor, type Reason } from "./explain-quota";

const MOST_NAMED = 3;

const FLOORS: Record<Floor, string> = {
  minimum: "It is held up by its minimum.",
  sold: "It keeps the tickets already sold.",
  guarantee: "It keeps its guaranteed share.",
  station: "It is held up by its station's floor.",
};

const figure = (value: number): string => value.toLocaleString("en-GB", { maximumFractionDigits: 4 });

const percent = (share: number): string => `${figure(Math.round(share * 1000) / 10)}%`;

function isWeighingRisk({ variance }: Planning, { rule }: Allocation): boolean {
  return Boolean(RULES[rule].weighsRisk && variance);
}

function describeRisk(planning: Planning, { planned: quotas }: Allocation, ticket: number): string {
  const risk = distributionOf(planning, ticket).atLeast(quotas[ticket]! + 1);
  const expected = figure(Math.round(planning.demand[ticket]! * 100) / 100);
  return `${figure(quotas[ticket]!)} for an expected demand of ${expected}, with a ${percent(risk)} chance that more is wanted`;
}

/** Why a ticket gets what it does, and how that is put on sale, in finished sentences. */
export function describeQuota(planning: Planning, outcome: Allocation, ticket: number): string {
  const sold = planning.sold?.[ticket];
  const sentences = [describeShare(planning, outcome, ticket)];
  if (sold)
    sentences.push(
      `Of that demand, ${figure(sold)} ${sold === 1 ? "is" : "are"} sold and ${figure(planning.claims[ticket]! - sold)} still to come.`,
    );
  if (planning.terms.selling.ceilings) {
    const ceiling = controlsFor(planning, outcome).ceilings[ticket]!;
    sentences.push(
      ceiling === Infinity
        ? "It has no ceiling."
        : hasCheaper(planning.tickets, ticket)
          ? `Its ceiling is ${figure(ceiling)}, together with the cheaper buckets.`
          : ceiling === (sold ?? 0)
            ? `Its ceiling is ${ceiling}, so it sells no more.`
            : `Its ceiling is ${figure(ceiling)}.`,
    );
  } else if (isReleased(planning)) sentences.push("Its unsold quota has been released to the pool.");
  if (hasCheaper(planning.tickets, ticket)) sentences.push("It may also take the seats of cheaper buckets.");
  return sentences.join(" ");
}

/** A list of changes explains many tickets of one outcome. */
const controlsByOutcome = new WeakMap<Allocation, Controls>();

function controlsFor(planning: Planning, outcome: Allocation): Controls {
  if (!controlsByOutcome.has(outcome)) controlsByOutcome.set(outcome, controlsOf(planning, outcome));
  return controlsByOutcome.get(outcome)!;
}

function describeShare(planning: Planning, outcome: Allocation, ticket: number): string {
  const name = ticketName(planning.stops, planning.tickets[ticket]!);
  const [quota, claim] = [figure(outcome.planned[ticket]!), figure(planning.claims[ticket]!)];
  const reason = explainQuota(planning, outcome, ticket);
  const { quantile } = planning.terms.selling;
  const weighsRisk = isWeighingRisk(planning, outcome);
  const gets = weighsRisk ? describeRisk(planning, outcome, ticket) : `${quota} of ${claim}`;
  switch (reason.kind) {
    case "pool-only":
      return outcome.quotas[ticket] === 0
        ? `${name} has no quota of its own: it sells from the shared pool.`
        : `${name} keeps only its least quota of ${figure(outcome.quotas[ticket]!)}, and then sells from the shared pool.`;
    case "no-claim":
      if (quantile !== undefined && planning.variance && planning.demand[ticket]! > 0)
        return `${name} gets no seats: at the ${percent(quantile)} quantile, its demand is none.`;
      return planning.demand[ticket] === 0
        ? `${name} has no demand, so it gets no seats.`
        : `${name} gets no seats: its demand of ${figure(planning.demand[ticket]!)} was rounded to none.`;
    case "met":
      if (weighsRisk) return `${name} gets ${gets}: ${describeEnough(planning, outcome, ticket)}.`;
      return `${name} gets its whole demand of ${claim}${quantile !== undefined && planning.variance ? `, at the ${percent(quantile)} quantile` : ""}.`;
    case "closed":
      return `${name} is closed, so it gets no seats for its demand of ${claim}.`;
    case "pinned":
      return `${name} is pinned at ${quota}, with a demand of ${claim}.`;
    case "above-claim":
      return `${name} gets its minimum of ${quota}, though its demand is only ${claim}.`;
    case "maximum":
      return `${name} gets ${gets}: that is its maximum.`;
    default: {
      const floor = reason.floor ? ` ${FLOORS[reason.floor]}` : "";
      return `${name} gets ${gets}: ${describeShortfall(planning, outcome, ticket, reason)}.${floor}`;
    }
  }
}

function describeEnough(planning: Planning, { rule }: Allocation, ticket: number): string {
  const steps = nestedStepsUnder(planning, RULES[rule]);
  const nest = steps.has(ticket)
    ? nestsIn(planning.tickets).find((members) => members.includes(ticket))!
    : [];
  const cheaper = nest.find((other) => other > ticket && steps.has(other));
  return cheaper === undefined
    ? "that is all it may claim"
    : `one more seat kept for it would be worth less than selling it as ${planning.tickets[cheaper]!.bucket!.name}`;
}

function describeShortfall(
  planning: Planning,
  outcome: Allocation,
  ticket: number,
  reason: Extract<Reason, { floor?: Floor }>,
): string {
  const { stops, tickets, limits, fares } = planning;
  const capName = (cap: number): string =>
    `the cap of ${figure(limits.caps[cap]!.max)} on ${quoted(limits.caps[cap]!.name)}`;
  if (reason.kind === "capped") return `${capName(reason.cap)} was reached`;
  if (reason.kind === "limited") {
    const segment = segmentName(stops, reason.segment);
    if (limits.sellable[reason.segment] === limits.heldBack[reason.segment])
      return `${segment} has no seats for quotas`;
    const others = reason.sharedWith.map(
      (other) => `${ticketName(stops, tickets[other]!)} (${figure(outcome.planned[other]!)})`,
    );
    return `${segment} filled first${others.length > 0 ? `, shared with ${listedFew(others, MOST_NAMED, "other station pair")}` : ""}`;
  }

  const { valueName: plainName = "value" } = RULE_LABELS[outcome.rule];
  const hasWorth = plainName === "length in segments" && Boolean(planning.terms.parameters.passengerWorth);
  const valueName = hasWorth ? "weighted length" : plainName;
  const scarce = listedFew(
    [...reason.caps.map(capName), ...reason.segments.map((segment) => segmentName(stops, segment))],
    MOST_NAMED,
    "other segment",
  );
  if (valueName === "fare" && fares[ticket] === null)
    return `it has no fare, so it gets only what others leave of ${scarce}`;
  const isNested =
    nestedStepsUnder(planning, RULES[outcome.rule]).has(ticket) && tickets[ticket]!.bucket!.nest! > 1;
  const worth = isWeighingRisk(planning, outcome)
    ? `the worth of one more seat, ${figure(reason.value)} (its ${valueName} times that chance${isNested ? ", or more if a dearer bucket takes it" : ""}),`
    : `its ${valueName} of ${figure(reason.value)}`;
  if (reason.kind === "outbid")
    return `${worth} is below the bid price of ${figure(reason.price)} for ${scarce}`;
  return `${worth} meets the bid price of ${figure(reason.price)} for ${scarce}, so it gets what other station pairs leave there`;
}

/** Where a station floor is missed, if it is. */
export function describeFloorMisses(
  { stops }: Pick<Planning, "stops">,
  { floorMisses }: Pick<Allocation, "floorMisses">,
): string | undefined {
  const misses = floorMisses.map(
    ({ stop, floor, planned }) => `${stops[stop]!.name} (${figure(Math.floor(planned))} of ${figure(floor)})`,
  );
  return misses.length === 0
    ? undefined
    : `The seats do not allow the station floor at ${listedFew(misses, 2 * MOST_NAMED, "other station")}.`;
}
