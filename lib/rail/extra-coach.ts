import type { RuleId } from "@/lib/claims/rules/registry";
import { InputError } from "@/lib/errors";
import type { Departure, Ticket } from "./line";
import { moneyDifference } from "./money";
import { planDeparture } from "./plan-departure";
import type { PlanSettings, StretchSeats } from "./settings";
import { stretchName, stretchOf } from "./station-refs";
import { usesSegment } from "./tickets";

/** The coach, between two stop positions, and what it adds. Under a fair rule a figure can be negative. */
export interface CoachGain extends Ticket {
  rule: RuleId;
  seats: number;
  passengers: number;
  seatSegments: number;
  revenue: string | null;
}

/** What more seats on a stretch would carry and earn, by planning again: bid prices hold only for the first few. */
export async function extraCoach(
  departure: Departure,
  rule: RuleId,
  settings: PlanSettings,
  coach: StretchSeats,
): Promise<CoachGain> {
  const stretch = stretchOf(departure.stops, coach);
  if (!stretch) throw new InputError(`The train does not run ${stretchName(coach)}.`);
  const seats = departure.seats.map(
    (count, segment) => count + (usesSegment(stretch, segment) ? coach.seats : 0),
  );
  const before = (await planDeparture(departure, rule, settings)).outcome.scorecard;
  const after = (await planDeparture({ ...departure, seats }, rule, settings)).outcome.scorecard;
  return {
    rule,
    ...stretch,
    seats: coach.seats,
    passengers: after.passengers - before.passengers,
    seatSegments: after.seatSegments - before.seatSegments,
    revenue: moneyDifference(after.revenue, before.revenue),
  };
}
