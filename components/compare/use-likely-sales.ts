import { AIM_NAMES, aimOf, type Aim } from "@/lib/rail/policy/aims";
import { policyOf } from "@/lib/rail/policy/policy";
import type { OutputOf } from "../api/client";
import { useQuery } from "../api/use-query";
import type { Compared, Entry } from "./entries";
import { comparisonOf, type EntryId, type View } from "./view";

export type SimulatedSales = NonNullable<OutputOf<"simulateSales">["ofAim"]>;

export interface SalesRow extends Pick<Entry, "name" | "colour" | "way" | "misfit"> {
  id: EntryId | "aim";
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

/** What the rules on screen would sell as people book, each in its own way of selling, on the same simulated days. */
export function useLikelySales(compared: Compared, entries: readonly Entry[], view: View): Likely {
  const rules = compared.outcomes.map(({ rule }) => rule).filter((rule) => view.rules.includes(rule));
  const { data, isLoading } = useQuery(
    "simulateSales",
    rules.length > 0 ? { ...comparisonOf(view, compared.trainId), rules, aim: view.aim } : null,
    { keepPreviousData: true },
  );
  // An answer for another train may still be on show.
  if (data?.sales?.requests.length !== compared.stops.length)
    return { rows: [], firstCome: undefined, requests: [], days: 0, isLoading };

  const { plans, ...common } = data.sales;
  const rows = entries.flatMap((entry): SalesRow | [] => {
    const sales =
      entry.id === "in-force" ? data.inForce : plans[data.rules.findIndex((rule) => rule === entry.id)];
    return sales ? { ...entry, sales } : [];
  });
  if (data.ofAim && !entries.some((entry) => aimOfEntry(entry) === view.aim))
    rows.push({
      id: "aim",
      name: AIM_NAMES[view.aim],
      colour: "transparent",
      way: "as ceilings",
      sales: data.ofAim,
    });
  return { ...common, rows, isLoading };
}

export function aimOfEntry({ outcome, planning }: Entry): Aim | undefined {
  return outcome && aimOf(policyOf(outcome.rule, planning!.terms));
}
