import clsx from "clsx";
import type { ReactNode } from "react";
import { FIRST_COME_NAME } from "@/lib/rail/policy/selling";
import { figure, percent, roughMoney, shortened, signed } from "../format";
import { Table, type Column } from "../ui/table";
import { FIRST_COME_COLOUR, type PartProps } from "./entries";
import { EntryName } from "./entry-name";
import type { Likely, SalesRow, SimulatedSales } from "./use-likely-sales";

type Row = Omit<SalesRow, "id"> & { id: SalesRow["id"] | "first-come" };

export function LikelyTable({ compared: { stops }, likely }: PartProps & { likely: Likely }): ReactNode {
  const firstCome = likely.firstCome!;
  const rows: Row[] = [
    ...likely.rows,
    { id: "first-come", name: FIRST_COME_NAME, colour: FIRST_COME_COLOUR, way: "", sales: firstCome },
  ];

  function measure(
    header: string,
    valueOf: (sales: SimulatedSales) => number | null | undefined,
    show: (value: number) => string,
    change: (by: number) => string,
    { lessIsBetter = false } = {},
  ): Column<Row> {
    return {
      // The heading stands over the figures, and not over their differences.
      header: <span className="pr-17">{header}</span>,
      kind: "figure",
      cell({ id, sales }) {
        const [value, base] = [valueOf(sales), valueOf(firstCome)];
        if (value === null || value === undefined) return "–";
        const by = value - base!;
        const isClear = /[1-9]/.test(change(by));
        return (
          <>
            {show(value)}{" "}
            <span
              className={clsx(
                "inline-block min-w-16 text-left text-xs",
                !isClear ? "text-soft" : by > 0 === lessIsBetter ? "text-bad" : "text-good",
              )}
            >
              {id !== "first-come" && (isClear ? change(by) : "same")}
            </span>
          </>
        );
      },
    };
  }
  const points = (by: number): string => `${signed(100 * by, 1)} pt`;

  return (
    <Table
      label="Scorecard"
      rows={rows}
      keyOf={({ id }) => id}
      className="[&_td]:py-0.5"
      columns={[
        { header: "Rule", cell: (row) => <EntryName {...row} /> },
        measure("Passengers", ({ passengers }) => passengers, figure, signed),
        measure("Refused", ({ refused }) => refused, figure, signed, { lessIsBetter: true }),
        measure("Load factor", ({ loadFactor }) => loadFactor, percent, points),
        firstCome.revenue !== null &&
          measure(
            "Revenue",
            ({ revenue }) => revenue,
            roughMoney,
            (by) => `${by > 0 ? "+" : ""}${roughMoney(by)}`,
          ),
        {
          header: "Worst station",
          cell: ({ sales: { worstStation } }) =>
            worstStation && worstStation.served < 0.9995 && shortened(stops[worstStation.stop]!.name, 24),
        },
        measure("Served there", ({ worstStation }) => worstStation?.served, percent, points),
      ]}
    />
  );
}
