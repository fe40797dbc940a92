import { PAPER_RULES, RULE_IDS, RULES, type RuleId } from "@/lib/claims/rules/registry";
import { AIM_NAMES, chosenPolicy } from "./aims";
import { NO_TERMS, policyOf, type Policy } from "./policy";
import { withInitials } from "./policy-name";
import { suitedTerms } from "./rival-terms";
import { RULE_LABELS } from "./rule-labels";

/** A rule, or the one aim that is more than its rule. The other aims go by their rules. */
export type WayToPlan = RuleId | "fair";

const isFair = (rule: RuleId): boolean => "profile" in RULES[rule];

/** The one list from which every screen offers a way to plan. */
export const WAYS_TO_PLAN: { title: string; ways: readonly WayToPlan[] }[] = [
  { title: "The paper’s three", ways: PAPER_RULES },
  {
    title: "Other fair rules",
    ways: [...RULE_IDS.filter((rule) => isFair(rule) && !PAPER_RULES.includes(rule)), "fair"],
  },
  { title: "Rules that seek the most of something", ways: RULE_IDS.filter((rule) => !isFair(rule)) },
];

export function labelsOf(way: WayToPlan): { name: string; favours: string } {
  return way === "fair"
    ? {
        name: AIM_NAMES.fair,
        favours:
          "Fills the train, but first gives each boarding station a share of its demand. Favours small stations.",
      }
    : { ...RULE_LABELS[way], name: withInitials(way, RULE_LABELS[way].name) };
}

/** The policy that a way stands for where demand is uncertain, as on a forecast. */
export function policyOfWay(way: WayToPlan): Policy {
  return way === "fair" ? chosenPolicy({ aim: way }, NO_TERMS) : policyOf(way, suitedTerms(way, NO_TERMS));
}
