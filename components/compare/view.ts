import { z } from "zod";
import { toQuery } from "@/lib/api/query-string";
import type { RuleId } from "@/lib/claims/rules/registry";
import { unique } from "@/lib/collections";
import { AIM_IDS, chosenPolicy, USUAL_AIM, type Aim } from "@/lib/rail/policy/aims";
import { NO_TERMS } from "@/lib/rail/policy/policy";
import { termsOfRule } from "@/lib/rail/policy/rival-terms";
import { SELLING_KEYS } from "@/lib/rail/policy/selling";
import { id } from "@/lib/schemas/common";
import { compareSchema, ruleSchema, sourceSchema, type Scenario } from "@/lib/schemas/compare";
import {
  policySettings,
  settingsOf,
  termsOf,
  type PlanSettings,
  type PolicySettings,
} from "@/lib/schemas/plan-settings";
import type { SetState } from "../api/use-url-state";
import { tidied } from "./panels/change-settings";

const entryId = z.union([ruleSchema, z.enum(["in-force", "current", "first-come"])]);
export type EntryId = z.output<typeof entryId>;

/** All that the Compare screen shows is decided here, and kept in its URL. */
export const VIEW = compareSchema.extend({
  trainId: id.optional(),
  /** The draft that is being edited, and its version when it was opened. */
  plan: id.optional(),
  version: id.optional(),
  /** Left out, the adjustments are shown if any is in use. */
  adjust: z.boolean().optional(),
  panel: z.enum(["rules", "policy", "limits", "what-if", "current"]).optional(),
  coach: z.tuple([z.int().min(0), z.int().min(1), z.int().min(1)]).optional(),
  focus: entryId.optional(),
  exact: z.boolean().default(false),
  aim: z.enum(AIM_IDS).default(USUAL_AIM),
  /** Left out, it is likely sales wherever demand has a spread. */
  figures: z.enum(["likely", "paper"]).optional(),
  asSet: compareSchema.shape.asSet.unwrap().default("auto"),
  /** Left out, it is the matrix if `show` or `against` is given, and otherwise the quotas. */
  tab: z.enum(["quotas", "matrix", "line", "fairness", "sales", "buckets"]).optional(),
  ticket: z.int().min(0).optional(),
  sort: z.enum(["demand", "shortfall", "spread", "order"]).default("spread"),
  /** Given, the chart has its controls for finding any station pair. */
  top: z.int().min(1).max(100).optional(),
  page: z.int().min(1).default(1),
  find: z.string().default(""),
  show: z.enum(["quota", "fill", "demand", "difference"]).default("quota"),
  against: entryId.optional(),
  time: z.number().min(0).max(1).default(1),
});

export type View = z.output<typeof VIEW>;
export type SetView = SetState<View>;

export function scenarioOf(view: View, trainId: number): Scenario {
  return { trainId, class: view.class, ...sourceSchema.parse(view), settings: view.settings };
}

/** Shows one policy, in place of the rules and settings on screen. */
export function policyView({ rule, settings }: PolicySettings): Partial<View> {
  return { rules: [rule], focus: undefined, settings, asSet: "all" };
}

export function compareAddress(view: Partial<View>): string {
  return `/compare${toQuery(view)}`;
}

/** The rules on screen, as every request for them gives them. */
export function comparisonOf(view: View, trainId: number): Scenario & Pick<View, "rules" | "asSet"> {
  return { ...scenarioOf(view, trainId), rules: view.rules, asSet: view.asSet };
}

/** The settings with which one rule is saved. */
export function settingsFor(
  view: View,
  rule: RuleId,
  compared: { variance?: number[] } | undefined,
): PlanSettings {
  return settingsOf(termsOfRule(rule, termsOf(view.settings), view.asSet, Boolean(compared?.variance)));
}

/** Puts an aim's own policy among the rules, so that it can be looked into, saved or exported. */
export function viewOfAim({ rules, settings }: View, aim: Aim): Partial<View> {
  const { rule, settings: own } = policySettings(chosenPolicy({ aim }, NO_TERMS));
  return {
    rules: unique([...rules, rule]),
    focus: rule,
    asSet: rule,
    settings: tidied({ ...withoutSelling(settings), ...own }),
  };
}

export function withoutSelling(settings: PlanSettings): PlanSettings {
  return {
    ...settings,
    ...Object.fromEntries(SELLING_KEYS.map((key) => [key, undefined])),
    passengerWorth: undefined,
  };
}

/** What belongs to one class of one train, and so goes when another is chosen. */
const OF_ONE_CLASS: (keyof View)[] = [
  "class",
  "plan",
  "version",
  "seats",
  "against",
  "ticket",
  "page",
  "find",
  "coach",
];

/**
 * The changes with which another train or class opens. The rules that the planner is trying come along, but never limits or seats,
 * which would end up in the other's plan. Nor does a saved policy or a plan's, so that the other opens on its own.
 */
export function leavingClass(view: View, isBorrowed: boolean): Partial<View> {
  const gone = isBorrowed ? [...OF_ONE_CLASS, "rules", "asSet", "focus"] : OF_ONE_CLASS;
  const { parameters, selling } = termsOf(isBorrowed ? {} : view.settings);
  return {
    ...Object.fromEntries(gone.map((key) => [key, undefined])),
    settings: tidied({ ...parameters, ...selling }),
  };
}
