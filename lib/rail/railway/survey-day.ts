import type { RuleId } from "@/lib/claims/rules/registry";
import { indexesWhere } from "@/lib/collections";
import { allocate } from "../allocate/allocate";
import type { Planning } from "../allocate/planning";
import { firstComeControls } from "../controls/controls";
import { serveClaims } from "../controls/serve-claims";
import { totalsByPair } from "../network/buckets";
import type { CarriedDeparture } from "./carried-departure";
import { RoomFinder } from "./moves";
import { RailwayTally } from "./tally";

type Figures = Pick<CarriedDeparture, "seats" | "demand" | "refused" | "closed">;

/** The station pairs that the planner's limits leave nothing to sell. */
export function closedPairs(planning: Planning): number[] {
  const ceilings = totalsByPair(planning.tickets, firstComeControls(planning).ceilings);
  return indexesWhere(ceilings, (ceiling) => ceiling === 0);
}

/** With demand taken as certain, a departure carries a rule's quotas, or with no rule sells first come to well-mixed requests. */
export async function carriedOnPaper(planning: Planning, rule: RuleId | undefined): Promise<Figures> {
  const { tickets, claims } = planning;
  const open = firstComeControls(planning);
  const carried = rule ? (await allocate(planning, rule)).planned : serveClaims(planning, open);
  return {
    seats: open.seatsOnSale,
    demand: totalsByPair(tickets, claims),
    refused: totalsByPair(
      tickets,
      claims.map((claim, ticket) => Math.max(0, claim - carried[ticket]!)),
    ),
    closed: closedPairs(planning),
  };
}

/** One date's departures across the railway. Those of other dates only lend their free seats. */
export async function surveyDay(
  departures: readonly CarriedDeparture[],
  date: string,
  windowMinutes: number,
): Promise<RailwayTally> {
  const own = departures.filter((departure) => departure.date === date);
  const others = departures.filter((departure) => departure.date !== date);
  const tally = new RailwayTally();
  tally.add(own, await new RoomFinder(windowMinutes).movesFor(own, others));
  return tally;
}
