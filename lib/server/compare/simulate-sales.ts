import { z } from "zod";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { unique } from "@/lib/collections";
import { likelySales } from "@/lib/demand/sales/likely-sales";
import { InputError } from "@/lib/errors";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf, withRuleTerms } from "@/lib/rail/allocate/planning";
import { controlsOf, type Controls } from "@/lib/rail/controls/controls";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { planControls } from "@/lib/rail/plan/plan-departure";
import { AIM_IDS, chosenPolicy, type Aim } from "@/lib/rail/policy/aims";
import type { Terms } from "@/lib/rail/policy/policy";
import { suitedTerms, termsOfRule } from "@/lib/rail/policy/rival-terms";
import { compareSchema, ruleSchema } from "@/lib/schemas/compare";
import { simulatedSalesResult } from "@/lib/schemas/results/scores";
import { loadScenarioTerms } from "../departures/departure-terms";
import { query } from "../operation/operation";
import { planBesideRules } from "./plan-beside-rules";

export const simulateSales = query({
  summary:
    "Tell what each rule would sell as people book, beside first come and the plan in force. Null if too large to simulate",
  input: compareSchema.extend({
    suited: z
      .array(ruleSchema)
      .max(RULE_IDS.length)
      .default([])
      .describe("These rules sell in the way that suits them, whatever `settings` say"),
    aim: z.enum(AIM_IDS).optional().describe("Also try this aim's policy, under the same limits"),
  }),
  heavy: "computation",
  result: simulatedSalesResult,
  async run(input, tx) {
    const departure = await loadScenarioTerms(tx, input);
    const { inputs, terms, expected } = departure;
    const planning = planningOf(inputs, terms);
    const rules = unique(input.rules);
    const plans = await Promise.all(
      rules.map(async (rule) => {
        const own = withRuleTerms(
          planning,
          input.suited.includes(rule)
            ? { ...terms, selling: suitedTerms(rule, terms).selling }
            : termsOfRule(rule, terms, input.asSet, Boolean(planning.variance)),
        );
        return controlsOf(own, await allocate(own, rule));
      }),
    );
    const inForce = (await planBesideRules(tx, departure, planning))?.controls;
    const ofAim = input.aim && (await controlsOfAim(inputs, terms, input.aim));

    const all = [...plans, ...[inForce, ofAim].filter((controls) => controls !== undefined)];
    const sales = likelySales(planning, all, expected.saleModel().curves);
    return {
      rules,
      sales: sales && { ...sales, plans: sales.plans.slice(0, rules.length) },
      inForce: inForce && sales?.plans[all.indexOf(inForce)],
      ofAim: ofAim && sales?.plans[all.indexOf(ofAim)],
    };
  },
});

/** Undefined where the aim lacks something, as revenue does without fares. */
async function controlsOfAim(inputs: DepartureInputs, terms: Terms, aim: Aim): Promise<Controls | undefined> {
  const policy = chosenPolicy(
    { aim },
    { ...terms, selling: {}, parameters: { farePerKm: terms.parameters.farePerKm } },
  );
  try {
    return (await planControls(inputs, policy.rule, policy)).controls;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
