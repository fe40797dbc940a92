import type { RuleId } from "@/lib/claims/rules/registry";
import { indexesWhere, sumOver } from "@/lib/collections";
import { allocate } from "../allocate/allocate";
import type { Planning } from "../allocate/planning";
import { controlsByPair } from "../controls/carry-controls";
import { firstComeControls } from "../controls/controls";
import { serveClaims } from "../controls/serve-claims";
import { totalsByPair } from "../network/buckets";
import type { CarriedDeparture } from "./carried-departure";
import { RoomFinder } from "./moves";
import { RailwayTally } from "./tally";

type Figures = Pick<CarriedDeparture, "seats" | "demand" | "refused" | "limits">;

/** What the planner's maximums, closures and caps leave to sell, beside what is carried by station pair. */
export function limitsLeft(
  planning: Planning,
  carried: readonly number[],
): NonNullable<CarriedDeparture["limits"]> {
  const { ceilings, caps } = controlsByPair(firstComeControls(planning), planning);
  const own = indexesWhere(ceilings, Number.isFinite).map((pair) => ({
    tickets: [pair],
    max: ceilings[pair]!,
  }));
  return [...own, ...caps].map(({ tickets: pairs, max }) => ({
    pairs,
    room: Math.max(0, max - sumOver(pairs, carried)),
  }));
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
    limits: limitsLeft(planning, totalsByPair(tickets, carried)),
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
