import type { DemandStep } from "@/lib/claims/demand-steps";
import { unique } from "@/lib/collections";
import { demandDistribution } from "@/lib/statistics/demand-distribution";
import { counted, listedFew, quoted } from "@/lib/text";
import type { AppliedLimits } from "../limits/applied-limits";
import { requireConsistentLimits } from "../limits/limit-conflicts";
import { resolveLimits, salesOf } from "../limits/resolve-limits";
import { limitsThatHold, withSales } from "../limits/with-sales";
import { hasBuckets, isInBucket, totalsByPair } from "../network/buckets";
import { hasFares, ticketsIn, type DepartureInputs } from "../network/departure-inputs";
import { apportionPairs, spreadOverBuckets } from "../network/even-buckets";
import { distanceKm, type Stop, type Ticket } from "../network/line";
import { fareForDistance } from "../network/money";
import { pricedFor } from "../network/split-inputs";
import { stationFinder } from "../network/station-refs";
import { segmentLoads, ticketsOf } from "../network/tickets";
import { wholeSeats } from "../optimum/whole-seats";
import type { AfterRule } from "../policy/aims";
import { NO_TERMS, type Terms } from "../policy/policy";

/**
 * A departure's inputs with its terms applied: `demand` and `variance` are scaled, and `fares` include those from a fare per km. To
 * plan it again, use the inputs that it was made from.
 */
export interface Planning extends DepartureInputs {
  terms: Terms;
  tickets: Ticket[];
  /** Demand, or its chosen quantile, in whole passengers by ticket, and the load that it would put on each segment. */
  claims: number[];
  claimLoads: number[];
  limits: AppliedLimits;
  /** Only under a rule that prices risk: the steps of nested buckets, which take the place of their own demands'. */
  nestedSteps?: ReadonlyMap<number, DemandStep[]>;
  /** What a planner should know, such as a limit that names a station which this train does not serve. */
  notes: string[];
}

/**
 * Applies terms to a departure's inputs, ready for any rule. Throws an InputError if the limits conflict. With `whole`
 * off, the claims are the demand as it stands. With `lenient`, limits that conflict hold as far as they can.
 */
export function planningOf(
  inputs: DepartureInputs,
  terms: Terms = NO_TERMS,
  { whole = true, lenient = false } = {},
): Planning {
  const { stops, seats } = inputs;
  const { demandScale = 1 } = terms;
  const { farePerKm } = terms.parameters;
  const { quantile } = terms.selling;
  const tickets = ticketsIn(inputs);
  const notes = strayNameNotes(stops, tickets, terms);
  const limits = lenient
    ? limitsThatHold(inputs, tickets, terms)
    : consistentLimits(inputs, tickets, terms, notes);

  const booked = (ticket: number): number => inputs.sold?.[ticket] ?? 0;
  const toCome = inputs.demand.map(
    (passengers, ticket) => Math.max(0, passengers - booked(ticket)) * demandScale,
  );
  const demand = inputs.sold ? toCome.map((passengers, ticket) => passengers + booked(ticket)) : toCome;
  const variance = inputs.variance?.map((spread) => spread * demandScale ** 2);
  if (quantile !== undefined && !variance)
    notes.push(
      "This demand has no spread, so the quantile changes nothing. Plan on a forecast or on several dates.",
    );
  const wanted =
    quantile === undefined || !variance
      ? toCome
      : toCome.map((mean, ticket) => demandDistribution(mean, variance[ticket]!).quantile(quantile));
  const claims = whole ? wholeClaims(inputs, tickets, wanted) : [...wanted];
  // Whoever has bought a ticket wanted one, whatever the forecast said.
  for (const { ticket, sold = 0 } of limits.tickets)
    claims[ticket] = Math.max(claims[ticket]! + booked(ticket), sold);

  const fares = tickets.map((ticket, index) => {
    const fare = inputs.fares[index] ?? null;
    if (fare !== null || farePerKm === undefined) return fare;
    const km = distanceKm(stops, ticket);
    return km === null ? null : pricedFor(ticket, fareForDistance(farePerKm, km));
  });
  const unpriced = fares.filter((fare, index) => fare === null && claims[index]! > 0).length;
  if (unpriced > 0 && farePerKm !== undefined)
    notes.push(
      `The fare per km cannot price ${counted(unpriced, "station pair")} with demand, since some stops have no km.`,
    );
  else if (unpriced > 0 && hasFares({ fares }))
    notes.push(
      `Revenue leaves out ${counted(unpriced, "station pair")} with demand but no fare. A fare per km can price the rest.`,
    );

  const claimLoads = segmentLoads(seats.length, tickets, claims);
  return {
    ...inputs,
    demand,
    ...(variance && { variance }),
    fares,
    terms,
    tickets,
    claims,
    claimLoads,
    limits,
    notes,
  };
}

function consistentLimits(
  inputs: DepartureInputs,
  tickets: readonly Ticket[],
  terms: Terms,
  notes: string[],
): AppliedLimits {
  const unsold = resolveLimits(inputs, tickets, terms, notes);
  requireConsistentLimits({ ...inputs, tickets, limits: unsold });
  const sales = salesOf(inputs, tickets, terms, notes);
  return sales ? withSales(inputs, tickets, unsold, sales, notes) : unsold;
}

/** The same planning, sold another way. These parts of the way of selling come into play only after a rule has run. */
export function withSelling(planning: Planning, changes: AfterRule): Planning {
  return withRuleTerms(planning, { ...planning.terms, selling: { ...planning.terms.selling, ...changes } });
}

/** The same for one rule of a comparison, whose terms are as `termsOfRule` gives them. It spares rounding the claims again. */
export function withRuleTerms(planning: Planning, terms: Terms): Planning {
  if (terms === planning.terms) return planning;
  const { poolOnly } = resolveLimits(planning, planning.tickets, { ...NO_TERMS, selling: terms.selling }, []);
  return { ...planning, terms, limits: { ...planning.limits, poolOnly } };
}

/** Pairs are rounded first, so that buckets never change how many passengers a pair has. */
function wholeClaims(
  { stops, roundsPairsAlone }: DepartureInputs,
  tickets: readonly Ticket[],
  wanted: readonly number[],
): number[] {
  if (!hasBuckets(tickets)) return wholeSeats(stops.length - 1, tickets, wanted);
  const byPair = wholeSeats(stops.length - 1, ticketsOf(stops), totalsByPair(tickets, wanted));
  return (roundsPairsAlone ? apportionPairs : spreadOverBuckets)(tickets, byPair, wanted);
}

function strayNameNotes(
  stops: readonly Stop[],
  tickets: readonly Ticket[],
  { parameters, selling: { poolOnly }, limits: { caps = [] } }: Terms,
): string[] {
  const { weights = [], tiers = [], ownRule } = parameters;
  const groups = [
    ...tiers,
    ...(poolOnly ? [poolOnly] : []),
    ...[...weights, ...caps, ...(ownRule?.groups ?? [])].map((entry) => entry.tickets),
  ];
  if (groups.length === 0) return [];
  const find = stationFinder(stops);
  const named = unique(
    groups.flatMap(({ origins = [], destinations = [] }) => [...origins, ...destinations]),
  );
  const strays = named.filter((reference) => find(reference) === undefined).map(quoted);

  const strayBuckets = unique(groups.flatMap(({ buckets = [] }) => buckets))
    .filter((name) => !tickets.some((ticket) => isInBucket(ticket, name)))
    .map(quoted);
  return [
    strays.length > 0 &&
      `Groups of station pairs name stations that this train does not serve: ${listedFew(strays, 5)}.`,
    strayBuckets.length > 0 &&
      `Groups of station pairs name buckets that this train does not have: ${listedFew(strayBuckets, 5)}.`,
  ].filter((note) => note !== false);
}

/** Whether a departure that is on sale has reached the day of its release. */
export function isReleased({
  daysBefore,
  terms: { selling },
}: Pick<Planning, "daysBefore" | "terms">): boolean {
  return daysBefore !== undefined && selling.releaseDays !== undefined && daysBefore <= selling.releaseDays;
}
