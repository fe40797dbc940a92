import { unique } from "@/lib/collections";
import { counted, listed, quoted } from "@/lib/text";
import type { Planning } from "./comparison";
import { demandDistribution } from "./demand-distribution";
import { requireConsistentLimits } from "./limit-conflicts";
import { distanceKm, type Departure, type Stop } from "./line";
import { fareForDistance } from "./money";
import { resolveLimits } from "./resolve-limits";
import { hasFares } from "./rule-inputs";
import type { PlanSettings } from "./settings";
import { stationFinder } from "./station-refs";
import { segmentLoads, ticketsOf } from "./tickets";
import { wholeSeats } from "./whole-seats";

/**
 * Applies settings to a departure, ready for any rule. Throws an InputError if the limits conflict. With `whole`
 * off, the claims are the demand as it stands.
 */
export function planningOf(
  departure: Departure,
  settings: PlanSettings = {},
  { whole = true } = {},
): Planning {
  const { stops, seats } = departure;
  const { demandScale = 1, farePerKm, quantile } = settings;
  const tickets = ticketsOf(stops);
  const notes = strayStationNotes(stops, settings);
  const limits = resolveLimits(departure, tickets, settings, notes);

  const demand = departure.demand.map((passengers) => passengers * demandScale);
  const variance = departure.variance?.map((spread) => spread * demandScale ** 2);
  if (quantile !== undefined && !variance)
    notes.push(
      "This demand has no spread, so the quantile changes nothing. Plan on a forecast or on several dates.",
    );
  const wanted =
    quantile === undefined || !variance
      ? demand
      : demand.map((mean, ticket) => demandDistribution(mean, variance[ticket]!).quantile(quantile));
  const claims = whole ? wholeSeats(seats.length, tickets, wanted) : [...wanted];
  // Whoever has bought a ticket wanted one, whatever the forecast said.
  for (const { ticket, sold = 0 } of limits.tickets) claims[ticket] = Math.max(claims[ticket]!, sold);

  const fares = tickets.map((ticket, index) => {
    const fare = departure.fares[index] ?? null;
    if (fare !== null || farePerKm === undefined) return fare;
    const km = distanceKm(stops, ticket);
    return km === null ? null : fareForDistance(farePerKm, km);
  });
  const unpriced = fares.filter((fare, index) => fare === null && claims[index]! > 0).length;
  if (unpriced > 0 && farePerKm !== undefined)
    notes.push(
      `The fare per km cannot price ${counted(unpriced, "ticket")} with demand, since some stops have no km.`,
    );
  else if (unpriced > 0 && hasFares({ fares }))
    notes.push(
      `Revenue leaves out ${counted(unpriced, "ticket")} with demand but no fare. A fare per km can price the rest.`,
    );

  const claimLoads = segmentLoads(seats.length, tickets, claims);
  const planning = {
    ...departure,
    demand,
    ...(variance && { variance }),
    fares,
    settings,
    tickets,
    claims,
    claimLoads,
    limits,
    notes,
  };
  requireConsistentLimits(planning);
  return planning;
}

/** The same planning, sold another way. These settings come into play only after a rule has run. */
export function withSalesSettings(
  planning: Planning,
  changes: Pick<PlanSettings, "poolOnly" | "releaseDays" | "rigid">,
): Planning {
  const settings = { ...planning.settings, ...changes };
  return { ...planning, settings, limits: resolveLimits(planning, planning.tickets, settings, []) };
}

function strayStationNotes(
  stops: readonly Stop[],
  { weights = [], tiers = [], caps = [], ownRule, poolOnly }: PlanSettings,
): string[] {
  const groups = [
    ...tiers,
    ...(poolOnly ? [poolOnly] : []),
    ...[...weights, ...caps, ...(ownRule?.groups ?? [])].map(({ tickets }) => tickets),
  ];
  if (groups.length === 0) return [];
  const find = stationFinder(stops);
  const named = unique(
    groups.flatMap(({ origins = [], destinations = [] }) => [...origins, ...destinations]),
  );
  const strays = named.filter((reference) => find(reference) === undefined).map(quoted);
  if (strays.length > 5) strays.splice(5, Infinity, counted(strays.length - 5, "other"));
  return strays.length === 0
    ? []
    : [`Groups of tickets name stations that this train does not serve: ${listed(strays)}.`];
}
