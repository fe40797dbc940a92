import type { ReactNode } from "react";
import { ORDER_NAMES } from "@/lib/demand/sales/requests";
import { AIM_NAMES } from "@/lib/rail/policy/aims";
import { useQuery } from "../api/use-query";
import { dayRange, figure, moment } from "../format";
import { Card } from "../ui/card";
import { RemoveButton } from "../ui/remove-button";
import { Table } from "../ui/table";
import { signedPercent } from "./gain";
import type { ViewProps } from "./view";

export function KeptBacktests({ view, setView, isRunning }: ViewProps & { isRunning: boolean }): ReactNode {
  const items = useQuery("listBacktests", isRunning ? null : {}).data?.items ?? [];
  return (
    items.length > 0 && (
      <Card title="Earlier backtests" className="print:hidden">
        <Table
          label="Earlier backtests"
          rows={items}
          keyOf={({ id }) => id}
          className="max-h-80"
          columns={[
            {
              header: "Run on",
              sortBy: ({ id }) => id,
              cell: ({ id, finishedAt }) =>
                id === view.job ? (
                  <b className="font-semibold">{moment(finishedAt)}</b>
                ) : (
                  <button
                    type="button"
                    className="link"
                    onClick={() => setView({ job: id, page: undefined }, { newEntry: true })}
                  >
                    {moment(finishedAt)}
                  </button>
                ),
            },
            {
              header: "Days replayed",
              sortBy: ({ first }) => first,
              cell: ({ first, last }) => dayRange(first, last),
            },
            {
              header: "Trains",
              kind: "figure",
              sortBy: ({ trains }) => trains,
              cell: ({ trains }) => figure(trains),
            },
            {
              header: "Aim",
              sortBy: ({ aim }) => aim,
              cell: ({ aim, order }) => `${AIM_NAMES[aim]}, ${ORDER_NAMES[order]}`,
            },
            {
              header: "Gain on first come",
              kind: "figure",
              sortBy: ({ gain }) => gain,
              cell: ({ gain }) => signedPercent(gain),
            },
            {
              header: "Actions",
              kind: "actions",
              cell: ({ id }) =>
                id !== view.job && (
                  <RemoveButton operation="deleteBacktest" id={id} subject={`backtest ${id}`} />
                ),
            },
          ]}
        />
      </Card>
    )
  );
}
