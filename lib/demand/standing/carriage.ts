import { PAPER_RULES } from "@/lib/claims/rules/registry";
import { sum } from "@/lib/collections";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf, withRuleTerms, type Planning } from "@/lib/rail/allocate/planning";
import { areSameControls, controlsOf, firstComeControls, type Controls } from "@/lib/rail/controls/controls";
import { serveClaims } from "@/lib/rail/controls/serve-claims";
import { totalsByPair } from "@/lib/rail/network/buckets";
import { hasFares, type DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { termsOfRule } from "@/lib/rail/policy/rival-terms";
import { closedPairs } from "@/lib/rail/railway/survey-day";
import { likelySales } from "../sales/likely-sales";
import { FARE_UNITS, takingsCounter } from "../sales/takings";
import type { Situation, StandingFigures } from "./situation";
import { WAYS, type Way } from "./ways";

/** Who asks for a departure and who is refused, in whole passengers by station pair, under each way of selling it. */
export interface Carriage {
  /** By segment: all of them, and those on sale. */
  seats: number[];
  onSale: number[];
  demand: number[];
  closed: number[];
  isPlanned: boolean;
  /** `refused` is empty if nobody is. */
  ways: Record<Way, { refused: number[]; revenue: number | null }>;
  /** For one that has left: the passengers in its figures who had no seat. */
  beyondSeats?: number;
}

/** Rounds a running total, so the whole and each station's part stay within one passenger. What a cap holds back goes to the next. */
function roundedInTurn(amounts: readonly number[], caps?: readonly number[]): number[] {
  let [wanted, given] = [0, 0];
  return amounts.map((amount, place) => {
    wanted += amount;
    const own =
      amount > 1e-9 ? Math.max(0, Math.min(Math.round(wanted) - given, caps?.[place] ?? Infinity)) : 0;
    given += own;
    return own;
  });
}

/** `asked` and each of `sold` are by ticket, and `sold` follows `WAYS`. */
function carriageFrom(
  planning: Planning,
  asked: readonly number[],
  sold: readonly (readonly number[])[],
): Pick<Carriage, "seats" | "demand" | "closed" | "ways"> {
  const { tickets, seats } = planning;
  const demand = roundedInTurn(totalsByPair(tickets, asked));
  const count = takingsCounter(planning);
  const ways = sold.map((own, way) => {
    const lacking = asked.map((wanted, ticket) => Math.max(0, wanted - own[ticket]!));
    const refused = roundedInTurn(totalsByPair(tickets, lacking), demand);
    const revenue = hasFares(planning) ? count(own).revenue / FARE_UNITS : null;
    return [WAYS[way], { refused: refused.some(Boolean) ? refused : [], revenue }];
  });
  return { seats, demand, closed: closedPairs(planning), ways: Object.fromEntries(ways) as Carriage["ways"] };
}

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

/** For a coming departure: on the simulated days of its standing if it has those, and otherwise with its demand taken as certain. */
export async function likelyCarriage(
  { departure, plan }: Situation,
  { planning, controls, likely }: StandingFigures,
): Promise<Carriage> {
  const ofRules = await controlsOfRules(planning);
  // On a train with room, the three rules agree.
  const firsts = ofRules.map((own) => ofRules.find((other) => areSameControls(own, other))!);
  const distinct = [...new Set(firsts)];
  const sales = likely && likelySales(planning, distinct, departure.expected.saleModel().curves);
  const sold = sales
    ? [likely, sales.firstCome, ...firsts.map((own) => sales.plans[distinct.indexOf(own)]!)].map(
        (own) => own.sold,
      )
    : [controls, firstComeControls(planning), ...ofRules].map((own) => serveClaims(planning, own));
  return {
    ...carriageFrom(planning, sales?.asked ?? planning.claims, sold),
    onSale: controls.seatsOnSale,
    isPlanned: plan !== undefined,
  };
}

/** What is known of a departure that has left, by station pair. */
export interface PastSale extends Pick<DepartureInputs, "stops" | "seats" | "fares"> {
  onSale: number[];
  sales: readonly number[];
  /** With those who are thought to have been refused. */
  demand: readonly number[];
  /** Only if it had a plan: what first come would have sold. */
  firstCome?: readonly number[];
}

/** The rules are given the day's demand as certain. Passengers in its figures for whom it had no seat count as refused. */
export async function pastCarriage({
  stops,
  seats,
  fares,
  onSale,
  firstCome,
  ...day
}: PastSale): Promise<Carriage> {
  const sales = roundedInTurn(day.sales);
  const hidden = roundedInTurn(day.demand.map((count, pair) => Math.max(0, count - day.sales[pair]!)));
  const planning = planningOf({
    stops,
    seats: onSale,
    fares,
    demand: sales.map((count, pair) => count + hidden[pair]!),
  });
  const seated = serveClaims({ ...planning, claims: sales }, firstComeControls(planning));
  const ofRules = (await controlsOfRules(planning)).map((own) => serveClaims(planning, own));
  const beyondSeats = sum(sales) - sum(seated);
  return {
    ...carriageFrom(planning, planning.claims, [
      seated,
      (beyondSeats === 0 && firstCome) || seated,
      ...ofRules,
    ]),
    seats,
    onSale,
    isPlanned: firstCome !== undefined,
    beyondSeats,
  };
}
