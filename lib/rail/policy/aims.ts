import { RULES, type RuleId } from "@/lib/claims/rules/registry";
import { InputError } from "@/lib/errors";
import type { Policy, Terms } from "./policy";
import { RULE_LABELS } from "./rule-labels";
import { isFirstCome, type Selling } from "./selling";

export const AIM_IDS = ["load", "passengers", "revenue", "fair"] as const;
export type Aim = (typeof AIM_IDS)[number];

/** What advice and gains are judged by, for a class that has no policy yet. */
export const USUAL_AIM: Aim = "passengers";

/** What a run starts on. In backtests it alone loses no load when planned once, and gains load and passengers when planned again. */
export const RECOMMENDED_AIM: Aim = "fair";

/** An aim and the rule behind it are one choice, with one name. */
export const AIM_NAMES: Record<Aim, string> = {
  load: RULE_LABELS["max-load"].name,
  passengers: RULE_LABELS["max-passengers"].name,
  revenue: RULE_LABELS.revenue.name,
  fair: "Fair to stations",
};

/** How each aim is pursued on a train that is planned again as it sells. The figures were chosen as docs/on-sale.md tells. */
const AIM_POLICIES: Record<Aim, Omit<Policy, "limits">> = {
  // Many plans fill the train equally. The small worth picks, of those, one that carries most people.
  load: { rule: "max-load", parameters: { passengerWorth: 0.005 }, selling: { ceilings: true } },
  passengers: { rule: "max-passengers", parameters: {}, selling: { ceilings: true } },
  revenue: { rule: "revenue", parameters: {}, selling: { ceilings: true } },
  fair: {
    rule: "max-load",
    parameters: { passengerWorth: 0.15 },
    selling: { ceilings: true, stationFloor: "auto" },
  },
};

export const WAYS_OF_SELLING = ["quotas", "ceilings", "rigid", "first-come"] as const;
export type WayOfSelling = (typeof WAYS_OF_SELLING)[number];

/** A party seldom fits what is left of a small quota, so quotas go with a small pool and a late release. */
export const SELLING_BY: Record<WayOfSelling, Selling> = {
  quotas: { poolShare: 0.02, releaseDays: 1 },
  ceilings: { ceilings: true },
  rigid: { rigid: true },
  "first-come": { poolOnly: {} },
};

export function wayOf(selling: Selling): WayOfSelling {
  return selling.rigid
    ? "rigid"
    : selling.ceilings
      ? "ceilings"
      : isFirstCome(selling)
        ? "first-come"
        : "quotas";
}

/** A fair rule cuts nearly every ticket, which as ceilings leaves seats empty. An optimum cuts few. */
export function usualWayOf(rule: RuleId): WayOfSelling {
  return "profile" in RULES[rule] ? "quotas" : "ceilings";
}

/** An aim or a rule, and if wanted another way of selling than its usual one. */
export interface PolicyChoice {
  aim?: Aim;
  rule?: RuleId;
  selling?: WayOfSelling;
}

/** The policy for a train on sale. Whatever the terms say comes before the usual figures. */
export function chosenPolicy<Given extends Terms>(
  { aim, rule, selling: way }: PolicyChoice,
  terms: Given,
): Given & { rule: RuleId } {
  if ((aim === undefined) === (rule === undefined)) throw new InputError("give either an aim or a rule");
  const usual = aim
    ? AIM_POLICIES[aim]
    : { rule: rule!, parameters: {}, selling: SELLING_BY[usualWayOf(rule!)] };
  const { rigid, ceilings, poolOnly, poolShare } = terms.selling;
  const implied = rigid || ceilings || poolOnly || poolShare ? wayOf(terms.selling) : undefined;
  const chosen = way ?? implied;
  const { stationFloor } = usual.selling;
  const selling = chosen
    ? { ...(stationFloor !== undefined && { stationFloor }), ...SELLING_BY[chosen] }
    : usual.selling;
  return {
    ...terms,
    rule: usual.rule,
    parameters: { ...usual.parameters, ...terms.parameters },
    selling: { ...selling, ...terms.selling },
  };
}

/** The aim that a policy pursues, if it is just that aim's. */
export function aimOf({ rule, parameters, selling }: Omit<Policy, "limits">): Aim | undefined {
  return AIM_IDS.find((aim) => {
    const own = AIM_POLICIES[aim];
    return (
      own.rule === rule &&
      own.parameters.passengerWorth === parameters.passengerWorth &&
      selling.ceilings &&
      own.selling.stationFloor === selling.stationFloor
    );
  });
}

/** The parts of a way of selling that come into play only after a rule has run. */
export type AfterRule = Pick<Selling, "poolOnly" | "releaseDays" | "rigid" | "ceilings">;

/** The aim that a rule pursues when nothing else is asked of it. */
export function aimBehind(rule: RuleId): Aim | undefined {
  return AIM_IDS.find((aim) => AIM_POLICIES[aim].rule === rule);
}
