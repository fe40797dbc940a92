import type { RuleId } from "@/lib/claims/rules/registry";
import { counted, quoted } from "@/lib/text";
import type { Allocation } from "../allocate/allocation";
import type { Planning } from "../allocate/planning";
import { segmentName } from "../network/line";
import { RULE_LABELS } from "../policy/rule-labels";
import { explainQuota, type Floor } from "./explain-quota";

/** For whom a rule that optimises keeps the seats, by what it values. */
const FAVOURED: Record<string, string> = {
  fare: "trips that pay more for them",
  "passenger count": "shorter trips",
  "length in segments": "trips that fill more of the train",
};

const HELD_UP: Record<Floor, string> = {
  minimum: "a minimum or a pin holds it there",
  sold: "that many are already sold",
  guarantee: "that is its guaranteed share",
  station: "its station is promised a share",
};

const SHARED: Partial<Record<RuleId, string>> = {
  cea: " and is shared in equal numbers",
  cel: " and its shortfall is shared equally",
  cp: " and is shared in proportion to demand",
};

/** Why a ticket gets what it does, in one sentence and without its name. `describeQuota` has the arithmetic. */
export function plainReason(planning: Planning, outcome: Allocation, ticket: number): string {
  const { stops, limits, claims, demand } = planning;
  const [planned, claim] = [outcome.planned[ticket]!, claims[ticket]!];
  const gets =
    planned > claim
      ? `gets ${counted(planned, "seat")} for a demand of ${figure(claim)}`
      : `gets ${figure(planned)} of ${figure(claim)}`;
  const reason = explainQuota(planning, outcome, ticket);
  if ("floor" in reason && reason.floor) return `${gets}, because ${HELD_UP[reason.floor]}.`;
  switch (reason.kind) {
    case "pool-only":
      return "sells first come, from the seats that no quota keeps.";
    case "no-claim":
      return demand[ticket] === 0 ? "has no demand." : "gets no seat, because it usually has no passenger.";
    case "closed":
      return "is closed.";
    case "pinned":
      return `${gets}, because it is pinned there.`;
    case "above-claim":
      return `${gets}, because that is its minimum.`;
    case "maximum":
      return `${gets}, because that is its maximum.`;
    case "met":
      return planned === claim
        ? `gets its whole demand of ${figure(claim)}.`
        : `${gets}, because more would seldom sell.`;
    case "capped":
      return `${gets}, because the cap on ${quoted(limits.caps[reason.cap]!.name)} is reached.`;
    case "limited":
      return `${gets}, because ${segmentName(stops, reason.segment)} is full${SHARED[outcome.rule] ?? ""}.`;
    default: {
      const [segment, cap] = [reason.segments[0], reason.caps[0]];
      if (segment === undefined && cap === undefined) return `${gets}, because more would seldom sell.`;
      const where =
        segment === undefined
          ? `under the cap on ${quoted(limits.caps[cap!]!.name)}`
          : `on ${segmentName(stops, segment)}`;
      // At the margin, a ticket is worth just as much as those that took the rest.
      const favoured = reason.kind === "outbid" && FAVOURED[RULE_LABELS[outcome.rule].valueName!];
      return `${gets}, because ${planned > 0 ? "the other seats" : "the seats"} ${where} go to ${favoured || "other trips"}.`;
    }
  }
}

const figure = (value: number): string => value.toLocaleString("en-GB");
