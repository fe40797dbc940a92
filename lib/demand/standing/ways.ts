import { PAPER_RULES } from "@/lib/claims/rules/registry";

/** The ways of selling that are set side by side for the whole railway. */
export const WAYS = ["in-force", "first-come", ...PAPER_RULES] as const;
export type Way = (typeof WAYS)[number];
