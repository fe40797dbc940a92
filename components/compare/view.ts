import { z } from "zod";
import { toQuery } from "@/lib/api/query-string";
import { id } from "@/lib/schemas/common";
import { compareSchema, ruleSchema, sourceSchema, type Scenario } from "@/lib/schemas/compare";
import type { PolicySettings } from "@/lib/schemas/plan-settings";
import type { SetState } from "../api/use-url-state";

const entryId = z.union([ruleSchema, z.enum(["in-force", "current"])]);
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
  ticket: z.int().min(0).optional(),
  sort: z.enum(["demand", "shortfall", "spread", "order"]).default("demand"),
  top: z.int().min(1).max(100).default(10),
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
  return { rules: [rule], focus: undefined, settings };
}

export function compareAddress(view: Partial<View>): string {
  return `/compare${toQuery(view)}`;
}
