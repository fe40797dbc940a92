import type { ReactNode } from "react";
import { indexesWhere } from "@/lib/collections";
import { counted } from "@/lib/text";
import { figure, percent } from "../format";
import { Card } from "../ui/card";
import { Empty } from "../ui/empty";
import { Table, type Column } from "../ui/table";
import type { PartProps } from "./entries";
import type { Likely, SimulatedSales } from "./use-likely-sales";

export function SalesByStation({
  compared: { stops },
  likely: { rows, firstCome, requests, days },
}: Pick<PartProps, "compared"> & { likely: Likely }): ReactNode {
  if (!firstCome)
    return (
      <Empty title="No simulated sale">
        This train has too many passengers to simulate here. Run a backtest instead.
      </Empty>
    );
  const served = (header: string, { boarding }: SimulatedSales): Column<number> => ({
    header,
    kind: "figure",
    sortBy: (stop) => boarding[stop]! / requests[stop]!,
    cell: (stop) => percent(boarding[stop]! / requests[stop]!, 0),
  });
  return (
    <Card
      title="Who gets a seat"
      about={`The share of each station’s passengers who are likely to get one, over ${counted(days, "simulated day")}.`}
    >
      <Table
        label="Likely sales by station"
        rows={indexesWhere(requests, (asked) => asked > 0)}
        className="max-h-[32rem]"
        columns={[
          { header: "Boarding at", sortBy: (stop) => stop, cell: (stop) => stops[stop]!.name },
          {
            header: "Requests",
            kind: "figure",
            sortBy: (stop) => requests[stop],
            cell: (stop) => figure(requests[stop]),
          },
          served("First come", firstCome),
          ...rows.map(({ name, sales }) => served(name, sales)),
        ]}
      />
    </Card>
  );
}
