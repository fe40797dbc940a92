import { withRuleTerms, type Planning } from "@/lib/rail/allocate/planning";
import { firstComeControls, isReleasedBy } from "@/lib/rail/controls/controls";
import type { Outcome } from "@/lib/rail/plan/compare-rules";
import { policyOf, type Terms } from "@/lib/rail/policy/policy";
import { ruleName } from "@/lib/rail/policy/policy-name";
import { termsOfRule } from "@/lib/rail/policy/rival-terms";
import { FIRST_COME_NAME } from "@/lib/rail/policy/selling";
import { judgeControls } from "@/lib/rail/score/judge-quotas";
import type { SalesScore } from "@/lib/rail/score/score";
import { counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { takenLoads } from "../charts/taken-loads";
import type { EntryId, SetView, View } from "./view";

export type Compared = OutputOf<"compare"> & { terms: Terms };

/** After Okabe and Ito's and Paul Tol's palettes for colour-blind readers. */
export const COLOURS: Record<EntryId, string> = {
  cea: "light-dark(#0072b2, #3d9fdb)",
  cel: "light-dark(#d55e00, #f07f2a)",
  cp: "light-dark(#009e73, #25bd93)",
  talmud: "#cc79a7",
  weighted: "#e69f00",
  "long-first": "light-dark(#56b4e9, #9bd6f7)",
  "equal-chance": "light-dark(#117733, #7fd66b)",
  eating: "light-dark(#882255, #d9598f)",
  revenue: "light-dark(#332288, #a08ff5)",
  "max-passengers": "light-dark(#999933, #c9c95a)",
  "max-load": "light-dark(#7a4a1e, #b98a5e)",
  "expected-revenue": "light-dark(#6f63d9, #cfc6ff)",
  "expected-load": "light-dark(#0f8b99, #4fd6e0)",
  balanced: "light-dark(#aa4499, #d478c4)",
  "in-force": "light-dark(#1a212b, #e6eaf0)",
  current: "#7d8794",
  "first-come": "#7d8794",
};

export const FIRST_COME_COLOUR = COLOURS["first-come"];

/** A set of quotas on the screen: a rule's, the plan in force, or the operator's own. Its scores are by the selling rule. */
export interface Entry extends SalesScore, Pick<Outcome, "quotas" | "planned" | "loads" | "pool"> {
  id: EntryId;
  name: string;
  colour: string;
  /** How it is put on sale, in a few words. */
  way: string;
  /** Only a rule has these. The planning has the rule's own way of selling. */
  outcome?: Outcome;
  planning?: Planning;
  /** Only for a plan in force that does not fit what is on the screen. */
  misfit?: string | null;
  /** For other quotas: the seats that they waste or oversell. */
  findings?: string[];
  /** Null is no ceiling. */
  ceilings?: (number | null)[];
}

function describeWay({ selling, releaseDays }: Pick<Outcome, "selling" | "releaseDays">): string {
  const ways = {
    ceilings: "as ceilings",
    rigid: "as rigid quotas",
    "first-come": "with no quotas",
    quotas:
      releaseDays === null
        ? "as quotas"
        : `as quotas, released ${releaseDays === 0 ? "on the day" : `${counted(releaseDays, "day")} before`}`,
  };
  return ways[selling];
}

function ruleEntry(compared: Compared, outcome: Outcome): Entry {
  const { rule } = outcome;
  const terms = termsOfRule(rule, compared.terms, compared.asSet, Boolean(compared.variance));
  return {
    ...outcome,
    ...outcome.sales,
    id: rule,
    name: ruleName(policyOf(rule, terms)),
    colour: COLOURS[rule],
    way: describeWay(outcome),
    outcome,
    planning: withRuleTerms(compared, terms),
  };
}

export function entriesOf(compared: Compared): Entry[] {
  const { outcomes, inForce, current, daysBefore = Infinity } = compared;
  const entries = outcomes.map((outcome) => ruleEntry(compared, outcome));
  if (inForce)
    entries.push({
      ...inForce,
      ...(isReleasedBy(inForce, daysBefore) && { quotas: inForce.sold }),
      id: "in-force",
      name: "Plan in force",
      colour: COLOURS["in-force"],
      way: `${inForce.name}${inForce.selling === "first-come" ? "" : `, ${describeWay(inForce)}`}`,
    });
  if (current)
    entries.push({
      ...current,
      id: "current",
      name: "Current quotas",
      colour: COLOURS.current,
      way: `from ${current.name}`,
    });
  return entries.map((entry) => ({ ...entry, loads: takenLoads(compared, entry) }));
}

export function firstComeEntry(compared: Compared): Entry {
  return {
    ...judgeControls(compared, firstComeControls(compared)),
    findings: [],
    id: "first-come",
    name: FIRST_COME_NAME,
    colour: FIRST_COME_COLOUR,
    way: "",
  };
}

export interface Results {
  compared: Compared;
  entries: Entry[];
  /** The entry that single-rule parts show. */
  focus: Entry;
}

/** What a part of the screen is given if it follows the whole view. */
export interface PartProps extends Results {
  /** The ticket that is explained. */
  ticket: number;
  view: View;
  setView: SetView;
}
