import { z } from "zod";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { unique } from "@/lib/collections";
import { likelySales } from "@/lib/demand/sales/likely-sales";
import { InputError } from "@/lib/errors";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf, withSelling } from "@/lib/rail/allocate/planning";
import { controlsOn } from "@/lib/rail/controls/carry-controls";
import { controlsOf, type Controls } from "@/lib/rail/controls/controls";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { planControls } from "@/lib/rail/plan/plan-departure";
import { AIM_IDS, chosenPolicy, suitedTo, type Aim } from "@/lib/rail/policy/aims";
import type { Terms } from "@/lib/rail/policy/policy";
import { compareSchema, ruleSchema } from "@/lib/schemas/compare";
import { simulatedSalesResult } from "@/lib/schemas/results/scores";
import { loadScenarioTerms } from "../departures/departure-terms";
import { query } from "../operation/operation";
import { planOnSale } from "../stored-plans/offers";
import { cutForRival } from "../stored-plans/plan-within";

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
    const { train, trainClass, inputs, terms, expected } = await loadScenarioTerms(tx, input);
    const planning = planningOf(inputs, terms);
    const rules = unique(input.rules);
    const plans = await Promise.all(
      rules.map(async (rule) => {
        const own = input.suited.includes(rule)
          ? withSelling(planning, suitedTo(rule, terms.selling))
          : planning;
        return controlsOf(own, await allocate(own, rule));
      }),
    );
    const onSale = await planOnSale(tx, train, trainClass.id, input.date ?? null);
    // What is on sale has made room for today's stray tickets already.
    const held = onSale && { ...onSale, inputs: { ...onSale.inputs, strays: inputs.strays } };
    const inForce = held && (cutForRival(held, inputs, terms)?.controls ?? controlsOn(planning, held));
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
