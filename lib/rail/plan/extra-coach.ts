import type { RuleId } from "@/lib/claims/rules/registry";
import { InputError } from "@/lib/errors";
import type { DepartureInputs } from "../network/departure-inputs";
import type { Ticket } from "../network/line";
import { moneyDifference } from "../network/money";
import { stretchName, stretchOf, type StretchSeats } from "../network/station-refs";
import { usesSegment } from "../network/tickets";
import type { Terms } from "../policy/policy";
import { planDeparture } from "./plan-departure";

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
  inputs: DepartureInputs,
  rule: RuleId,
  terms: Terms,
  coach: StretchSeats,
): Promise<CoachGain> {
  const stretch = stretchOf(inputs.stops, coach);
  if (!stretch) throw new InputError(`The train does not run ${stretchName(coach)}.`);
  const seats = inputs.seats.map(
    (count, segment) => count + (usesSegment(stretch, segment) ? coach.seats : 0),
  );
  const before = (await planDeparture(inputs, rule, terms)).outcome.scorecard;
  const after = (await planDeparture({ ...inputs, seats }, rule, terms)).outcome.scorecard;
  return {
    rule,
    ...stretch,
    seats: coach.seats,
    passengers: after.passengers - before.passengers,
    seatSegments: after.seatSegments - before.seatSegments,
    revenue: moneyDifference(after.revenue, before.revenue),
  };
}
