import type { ReactNode } from "react";
import { policyName } from "@/lib/rail/policy/policy-name";
import { FIRST_COME_NAME, isFirstCome } from "@/lib/rail/policy/selling";
import { policyFrom } from "@/lib/schemas/plan-settings";
import { counted } from "@/lib/text";
import { useQuery } from "../../api/use-query";
import { Swatch } from "../../charts/chart-parts";
import { figure, percent } from "../../format";
import { Loaded } from "../../ui/loaded";
import { Table } from "../../ui/table";
import { COLOURS, FIRST_COME_COLOUR } from "../entries";
import { scenarioOf } from "../view";
import type { PanelProps } from "./panel-props";

/** What the rules on screen would sell under the policy, which the scorecard's fixed demand cannot show. */
export function LikelySales({ train, compared, view, settings }: PanelProps): ReactNode {
  const rules = compared?.outcomes.map(({ rule }) => rule).filter((rule) => view.rules.includes(rule)) ?? [];
  const query = useQuery(
    "simulateSales",
    rules.length > 0 ? { ...scenarioOf(view, train.id), rules } : null,
    {
      keepPreviousData: true,
    },
  );
  // The comparison below fails for the same reason, and says why.
  if (rules.length === 0 || query.error) return null;
  return (
    <Loaded query={query}>
      {({ rules: shown, sales }) =>
        sales ? (
          <div className="flex max-w-3xl flex-col gap-2">
            <Table
              label="Likely sales"
              rows={[
                ...(isFirstCome(settings) ? [] : shown).map((rule, index) => ({
                  name: policyName(policyFrom({ rule, settings })),
                  colour: COLOURS[rule],
                  ...sales.plans[index]!,
                })),
                { name: FIRST_COME_NAME, colour: FIRST_COME_COLOUR, ...sales.firstCome },
              ]}
              columns={[
                {
                  header: "Likely sales",
                  cell: ({ name, colour }) => (
                    <span className="flex items-center gap-2">
                      <Swatch colour={colour} />
                      {name}
                    </span>
                  ),
                },
                { header: "Passengers", kind: "figure", cell: ({ passengers }) => figure(passengers) },
                { header: "Refused", kind: "figure", cell: ({ refused }) => figure(refused) },
                { header: "Load factor", kind: "figure", cell: ({ loadFactor }) => percent(loadFactor) },
                sales.firstCome.revenue !== null && {
                  header: "Revenue",
                  kind: "figure",
                  cell: ({ revenue }) => figure(revenue),
                },
              ]}
            />
            <p className="caption">
              Means over {counted(sales.days, "simulated day")}, planned once and booked as people do, with
              long trips early
              {compared?.variance
                ? ". Each ticket’s demand is drawn from its range"
                : ". The demand is this same one each day"}
              . A backtest replays real days instead.
            </p>
          </div>
        ) : (
          <p className="text-soft">
            This train has too many passengers to simulate here. Run a backtest instead.
          </p>
        )
      }
    </Loaded>
  );
}
