import { AIM_NAMES, aimOf, wayOf } from "@/lib/rail/policy/aims";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import { policyFrom, type PlanSettings } from "@/lib/schemas/plan-settings";
import { counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { COLOURS, type Compared } from "./entries";
import { isSuited, scenarioOf, settingsFor, type EntryId, type View } from "./view";

export type SimulatedSales = NonNullable<OutputOf<"simulateSales">["ofAim"]>;

export interface SalesRow {
  id: EntryId | "aim";
  name: string;
  colour: string;
  way: string;
  sales: SimulatedSales;
}

export interface Likely {
  /** The rules on screen, then any plan in force, then the aim's own policy unless it is among them. */
  rows: SalesRow[];
  /** Undefined while it loads, and for a train that is too large to simulate. */
  firstCome: SimulatedSales | undefined;
  requests: number[];
  days: number;
  isLoading: boolean;
}

function describeWay(settings: PlanSettings): string {
  const { releaseDays } = settings;
  const ways = {
    ceilings: "as ceilings",
    rigid: "as rigid quotas",
    "first-come": "with no quotas",
    quotas:
      releaseDays === undefined
        ? "as quotas, never released"
        : `as quotas, released ${releaseDays === 0 ? "on the day" : `${counted(releaseDays, "day")} before`}`,
  };
  return ways[wayOf(settings)];
}

/** What the rules on screen would sell as people book, each in its own way of selling, on the same simulated days. */
export function useLikelySales(compared: Compared, view: View): Likely {
  const rules = compared.outcomes.map(({ rule }) => rule).filter((rule) => view.rules.includes(rule));
  const suited = rules.filter((rule) => isSuited(view, rule, Boolean(compared.variance)));
  const { data, isLoading } = useQuery(
    "simulateSales",
    rules.length > 0 ? { ...scenarioOf(view, compared.trainId), rules, suited, aim: view.aim } : null,
    { keepPreviousData: true },
  );
  // An answer for another train may still be on show.
  if (data?.sales?.requests.length !== compared.stops.length)
    return { rows: [], firstCome: undefined, requests: [], days: 0, isLoading };

  const { plans, ...common } = data.sales;
  const policies = data.rules.map((rule) =>
    policyFrom({ rule, settings: settingsFor(view, rule, compared) }),
  );
  const rows: SalesRow[] = data.rules.map((rule, index) => ({
    id: rule,
    name: (rule === "eating" && view.settings.ownRule?.name) || RULE_LABELS[rule].name,
    colour: COLOURS[rule],
    way: describeWay(settingsFor(view, rule, compared)),
    sales: plans[index]!,
  }));
  if (data.inForce && compared.inForce)
    rows.push({
      id: "in-force",
      name: "Plan in force",
      colour: COLOURS["in-force"],
      way: compared.inForce.name,
      sales: data.inForce,
    });
  if (data.ofAim && !policies.some((policy) => aimOf(policy) === view.aim))
    rows.push({
      id: "aim",
      name: AIM_NAMES[view.aim],
      colour: "transparent",
      way: "as ceilings",
      sales: data.ofAim,
    });
  return { ...common, rows, isLoading };
}
