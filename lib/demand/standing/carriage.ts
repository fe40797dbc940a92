import { PAPER_RULES } from "@/lib/claims/rules/registry";
import { sum, zeros } from "@/lib/collections";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf, withRuleTerms, type Planning } from "@/lib/rail/allocate/planning";
import {
  areSameControls,
  controlsOf,
  firstComeControls,
  openControls,
  type Controls,
} from "@/lib/rail/controls/controls";
import { serveClaims } from "@/lib/rail/controls/serve-claims";
import { totalsByPair } from "@/lib/rail/network/buckets";
import { hasFares } from "@/lib/rail/network/departure-inputs";
import { inputsByPair } from "@/lib/rail/network/split-inputs";
import { termsOfRule } from "@/lib/rail/policy/rival-terms";
import type { CarriedDeparture } from "@/lib/rail/railway/carried-departure";
import { limitsLeft } from "@/lib/rail/railway/survey-day";
import { likelySales } from "../sales/likely-sales";
import { FARE_UNITS, takingsCounter } from "../sales/takings";
import type { Situation, StandingFigures } from "./situation";
import { WAYS, type Way } from "./ways";

/** Who asks for a departure and who is refused, in whole passengers by station pair. A list of refusals is empty if there are none. */
export interface Carriage extends Pick<
  CarriedDeparture,
  "seats" | "demand" | "refused" | "limits" | "sureSeats"
> {
  isPlanned: boolean;
  /** Its demand is then its ticket holders, who are all refused. */
  isCancelled?: boolean;
  /** For one that has left: the passengers in its figures who had no seat. */
  beyondSeats?: number;
}

/** The same demand under each way of selling. `offered` counts every segment's seats, whether or not they are on sale. */
export interface Comparison {
  offered: number;
  ways: Record<Way, { refused: readonly number[]; revenue: number | null }>;
}

export interface Carried {
  carriage: Carriage;
  comparison: Comparison;
}

/** Rounds a running total, so the whole and each station's part stay within one passenger. What a bound holds back goes to the next. */
function roundedInTurn(
  amounts: readonly number[],
  boundsOf: (place: number) => [least: number, most: number] = () => [0, Infinity],
): number[] {
  let [wanted, given] = [0, 0];
  return amounts.map((amount, place) => {
    wanted += amount;
    const [least, most] = boundsOf(place);
    const own = amount > 1e-9 ? Math.max(least, Math.min(Math.round(wanted) - given, most)) : 0;
    given += own;
    return own;
  });
}

/** `asked`, `carried` and each of `sold` are by ticket, and `sold` follows `WAYS`. */
function carriedFrom(
  planning: Planning,
  asked: readonly number[],
  carried: readonly number[],
  sold: readonly (readonly number[])[],
): { figures: Pick<Carriage, "demand" | "refused">; ways: Comparison["ways"] } {
  const { tickets } = planning;
  const demand = roundedInTurn(totalsByPair(tickets, asked));
  function refusedBeside(own: readonly number[]): number[] {
    const lacking = asked.map((wanted, ticket) => Math.max(0, wanted - own[ticket]!));
    const seated = totalsByPair(tickets, own);
    // A pair that sells nothing must not seem to carry someone.
    const refused = roundedInTurn(totalsByPair(tickets, lacking), (pair) => [
      seated[pair] ? 0 : demand[pair]!,
      demand[pair]!,
    ]);
    return refused.some(Boolean) ? refused : [];
  }
  const count = takingsCounter(planning);
  const ways = sold.map((own, way) => [
    WAYS[way],
    { refused: refusedBeside(own), revenue: hasFares(planning) ? count(own).revenue / FARE_UNITS : null },
  ]);
  return {
    figures: { demand, refused: refusedBeside(carried) },
    ways: Object.fromEntries(ways) as Comparison["ways"],
  };
}

const limitsBeside = (
  planning: Planning,
  { demand, refused }: Pick<Carriage, "demand" | "refused">,
): Carriage["limits"] =>
  limitsLeft(
    planning,
    demand.map((count, pair) => count - (refused[pair] ?? 0)),
  );

/** Each of the paper's rules sells as it does in Compare. */
async function controlsOfRules(planning: Planning): Promise<Controls[]> {
  const all = [];
  for (const rule of PAPER_RULES) {
    const own = withRuleTerms(
      planning,
      termsOfRule(rule, planning.terms, "auto", Boolean(planning.variance)),
    );
    all.push(controlsOf(own, await allocate(own, rule)));
  }
  return all;
}

/** Of passengers who hold tickets, those for whom there are seats. */
function seatedOf({ tickets }: Planning, holders: readonly number[], seats: number[]): number[] {
  return serveClaims({ tickets, claims: holders }, openControls(seats, tickets.length));
}

/** Undefined if nobody holds a ticket. */
export function cancelledCarried({ planning, controls }: StandingFigures): Carried | undefined {
  if (sum(controls.sold) === 0) return undefined;
  const nobody = zeros(controls.sold.length);
  const { figures, ways } = carriedFrom(
    planning,
    controls.sold,
    nobody,
    WAYS.map(() => nobody),
  );
  return {
    carriage: { ...figures, seats: controls.seatsOnSale, isPlanned: false, isCancelled: true },
    comparison: { offered: 0, ways },
  };
}

/** For a coming departure: on the simulated days of its standing if it has those, and otherwise with its demand taken as certain. */
export async function likelyCarried(
  { departure, plan }: Situation,
  { planning, controls, likely, segments }: StandingFigures,
): Promise<Carried> {
  const ofRules = await controlsOfRules(planning);
  // On a train with room, the three rules agree.
  const firsts = ofRules.map((own) => ofRules.find((other) => areSameControls(own, other))!);
  const distinct = [...new Set(firsts)];
  const sales = likely && likelySales(planning, distinct, departure.expected.saleModel().curves);
  const selling = sales
    ? [likely, sales.firstCome, ...firsts.map((own) => sales.plans[distinct.indexOf(own)]!)].map(
        (own) => own.sold,
      )
    : [controls, firstComeControls(planning), ...ofRules].map((own) => serveClaims(planning, own));
  const isOversold = segments.some(({ oversold }) => oversold > 0);
  const sold = isOversold
    ? selling.map((own) => seatedOf(planning, roundedInTurn(own), controls.seatsOnSale))
    : selling;
  const { figures, ways } = carriedFrom(planning, sales?.asked ?? planning.claims, sold[0]!, sold);
  return {
    carriage: {
      ...figures,
      seats: controls.seatsOnSale,
      sureSeats: likely?.sureSeats,
      limits: limitsBeside(planning, figures),
      isPlanned: plan !== undefined,
    },
    comparison: { offered: sum(planning.seats), ways },
  };
}

/** What is known of a departure that has left. The lists are by station pair, but for the seats. */
export interface PastSale {
  seats: readonly number[];
  onSale: number[];
  sales: readonly number[];
  /** With those who are thought to have been refused. */
  demand: readonly number[];
  isPlanned: boolean;
  /** What first come would have sold, where that has been estimated. */
  firstCome?: readonly number[];
}

/**
 * Passengers in its figures for whom it had no seat count as refused. The rules are given the day's demand as certain. So is first
 * come, unless it has an estimate, since the rules would otherwise gain by that alone. `limited` has the fares and the planner's limits.
 */
export async function pastCarried(
  limited: Planning,
  { seats, onSale, isPlanned, ...day }: PastSale,
): Promise<Carried> {
  const sales = roundedInTurn(day.sales);
  const hidden = roundedInTurn(day.demand.map((count, pair) => Math.max(0, count - day.sales[pair]!)));
  const demand = sales.map((count, pair) => count + hidden[pair]!);
  const planning = planningOf({
    stops: limited.stops,
    seats: onSale,
    fares: inputsByPair(limited).fares,
    demand,
  });
  const open = firstComeControls(planning);
  const seated = seatedOf(planning, sales, onSale);
  const beyondSeats = sum(sales) - sum(seated);
  const firstCome = day.firstCome
    ? beyondSeats === 0
      ? day.firstCome
      : seated
    : serveClaims(planning, open);
  const ofRules = (await controlsOfRules(planning)).map((own) => serveClaims(planning, own));
  const { figures, ways } = carriedFrom(planning, demand, seated, [
    isPlanned ? seated : firstCome,
    firstCome,
    ...ofRules,
  ]);
  return {
    carriage: { ...figures, seats: onSale, limits: limitsBeside(limited, figures), isPlanned, beyondSeats },
    comparison: { offered: sum(seats), ways },
  };
}
