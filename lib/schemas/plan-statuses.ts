export const PLAN_STATUSES = ["draft", "published", "superseded", "withdrawn"] as const;

export type PlanStatus = (typeof PLAN_STATUSES)[number];
