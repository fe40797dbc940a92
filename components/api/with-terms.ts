import type { Terms } from "@/lib/rail/policy/policy";
import { termsOf, type PlanSettings } from "@/lib/schemas/plan-settings";

/** A comparison as the API gives it, made fit for the functions that explain and draw one. */
export function withTerms<Compared extends { settings: PlanSettings }>(
  compared: Compared,
): Compared & { terms: Terms } {
  return { ...compared, terms: termsOf(compared.settings) };
}
