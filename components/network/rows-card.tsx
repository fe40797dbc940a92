import { useState, type ReactNode } from "react";
import type { z } from "zod";
import { railwayTable } from "@/lib/files/write/railway-table";
import { MOST_ROWS_AT_ONCE, type networkRowsSchema } from "@/lib/schemas/railway";
import type { NetworkRow } from "@/lib/schemas/results/railway";
import { call } from "../api/client";
import { useQuery } from "../api/use-query";
import { figure } from "../format";
import { Card } from "../ui/card";
import { Pager, SearchBox } from "../ui/listing";
import { Loaded } from "../ui/loaded";
import { SaveCsvButton } from "../ui/save-csv-button";
import { Table, type Column } from "../ui/table";
import { OneOf } from "../ui/toggles";
import type { Days } from "./addresses";
import { ServingDialog, rowName } from "./serving-dialog";

type Rows = z.output<typeof networkRowsSchema>;
type Sortable = Column<NetworkRow> & { sortBy: NonNullable<Rows["sort"]> };

const FIGURES = {
  trains: "Trains",
  demand: "Demand",
  carried: "Carried",
  refused: "Refused",
  couldMove: "Could move",
  leftBehind: "Left behind",
} as const;

async function allRows(input: Rows): Promise<NetworkRow[]> {
  let rows: NetworkRow[] = [];
  for (let page = 1; ; page++) {
    const { items } = await call("listNetworkRows", { ...input, page, pageSize: MOST_ROWS_AT_ONCE });
    rows = rows.concat(items);
    if (items.length < MOST_ROWS_AT_ONCE) return rows;
  }
}

export function RowsCard({
  view,
  onChange,
}: {
  view: Rows & Required<Days>;
  onChange: (changes: Partial<Rows>) => void;
}): ReactNode {
  const { from, to, within, by, search, sort = "leftBehind", descending = !view.sort } = view;
  const query = useQuery("listNetworkRows", view, { keepPreviousData: true });
  const [opened, setOpened] = useState<NetworkRow>();
  const narrow = (changes: Partial<Rows>): void => onChange({ ...changes, page: undefined });
  const columns: Sortable[] = [
    {
      header: by === "pair" ? "Station pair" : "Boarding station",
      sortBy: "origin",
      cell: (row) => (
        <button type="button" className="link text-left" onClick={() => setOpened(row)}>
          {rowName(row)}
        </button>
      ),
    },
    ...(Object.keys(FIGURES) as (keyof typeof FIGURES)[]).map((key): Sortable => ({
      header: FIGURES[key],
      kind: "figure",
      sortBy: key,
      isMinor: key === "trains" || key === "demand" || key === "carried",
      cell: (row) => figure(row[key]),
    })),
  ];
  return (
    <Card
      title="Across all trains"
      about="Could move: those refused for whom another train has room. It is no claim that they would go. Open a row to see its trains."
      actions={
        <>
          <SearchBox
            label="Search stations"
            className="w-44"
            value={search}
            onChange={(text) => narrow({ search: text })}
          />
          <OneOf
            label="Rows"
            hideLabel
            value={by}
            options={[
              ["pair", "Station pairs"],
              ["station", "Stations"],
            ]}
            onChange={(rows) => narrow({ by: rows })}
          />
          <SaveCsvButton
            name={`network by ${by} ${from} ${to}`}
            rows={async () => railwayTable(by, await allRows(view))}
          />
        </>
      }
    >
      <Loaded query={query}>
        {({ items, ...paging }) => (
          <>
            {items.length === 0 ? (
              <p className="text-soft py-6 text-center">No station with demand matches.</p>
            ) : (
              <Table
                label="Across all trains"
                rows={items}
                columns={columns}
                className="max-sm:[&_:is(td,th)]:px-1"
                sorted={{
                  by: { column: columns.findIndex(({ sortBy }) => sortBy === sort), descending },
                  onChange: (chosen) =>
                    narrow({ sort: columns[chosen.column]!.sortBy, descending: chosen.descending }),
                }}
              />
            )}
            <Pager {...paging} onChange={(page) => onChange({ page })} />
          </>
        )}
      </Loaded>
      {opened && (
        <ServingDialog row={opened} days={{ from, to, within }} close={() => setOpened(undefined)} />
      )}
    </Card>
  );
}
