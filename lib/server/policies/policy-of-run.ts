import { chosenPolicy } from "@/lib/rail/policy/aims";
import type { Policy, Terms } from "@/lib/rail/policy/policy";
import { termsOf } from "@/lib/schemas/plan-settings";
import type { RunRequest } from "@/lib/schemas/runs";

/** A rule alone is used with just the settings given. An aim or a way of selling brings its own. */
export function policyOfRun({ rule, aim, selling, settings }: RunRequest): (Policy & Terms) | undefined {
  if (!rule && !aim) return undefined;
  return aim || selling
    ? chosenPolicy({ aim, rule, selling }, termsOf(settings))
    : { rule: rule!, ...termsOf(settings) };
}
