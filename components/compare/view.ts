import { z } from "zod";
import { toQuery } from "@/lib/api/query-string";
import type { RuleId } from "@/lib/claims/rules/registry";
import { AIM_IDS, suitedTo } from "@/lib/rail/policy/aims";
import { id } from "@/lib/schemas/common";
import { compareSchema, ruleSchema, sourceSchema, type Scenario } from "@/lib/schemas/compare";
import type { PlanSettings, PolicySettings } from "@/lib/schemas/plan-settings";
import type { SetState } from "../api/use-url-state";

const entryId = z.union([ruleSchema, z.enum(["in-force", "current", "first-come"])]);
export type EntryId = z.output<typeof entryId>;

/** All that the Compare screen shows is decided here, and kept in its URL. */
export const VIEW = compareSchema.extend({
  trainId: id.optional(),
  /** The draft that is being edited, and its version when it was opened. */
  plan: id.optional(),
  version: id.optional(),
  panel: z.enum(["rules", "policy", "limits", "what-if", "current"]).optional(),
  coach: z.tuple([z.int().min(0), z.int().min(1), z.int().min(1)]).optional(),
  focus: entryId.optional(),
  exact: z.boolean().default(false),
  aim: z.enum(AIM_IDS).default("load"),
  /** Left out, it is likely sales wherever demand has a spread. */
  figures: z.enum(["likely", "paper"]).optional(),
  /** Whose way of selling the settings give: one rule's, or that of all. The other rules sell as suits them. */
  asSet: z.union([ruleSchema, z.literal("all")]).optional(),
  tab: z.enum(["quotas", "line", "fairness", "sales", "buckets"]).default("quotas"),
  ticket: z.int().min(0).optional(),
  sort: z.enum(["demand", "shortfall", "spread", "order"]).default("demand"),
  top: z.int().min(1).max(100).default(5),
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

/** Whether a rule sells in the way that suits it, and not as the settings say. Certain demand needs no release or ceilings. */
export function isSuited({ asSet, settings }: View, rule: RuleId, hasSpread: boolean): boolean {
  if (!hasSpread || asSet === "all" || asSet === rule) return false;
  const { rigid, ceilings, poolOnly, releaseDays } = settings;
  return (
    asSet !== undefined || [rigid, ceilings, poolOnly, releaseDays].every((value) => value === undefined)
  );
}

/** The settings with which one rule is saved or exported. */
export function settingsFor(
  view: View,
  rule: RuleId,
  compared: { variance?: number[] } | undefined,
): PlanSettings {
  return isSuited(view, rule, Boolean(compared?.variance))
    ? { ...view.settings, ...suitedTo(rule, view.settings) }
    : view.settings;
}
