import type { ReactNode } from "react";
import { counted, trainAndClass } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { day, figure, signed } from "../format";
import { Change } from "../plans/difference";
import { Card } from "../ui/card";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";
import { Table, type Column } from "../ui/table";
import { TextLink } from "../ui/text-link";

type Row = OutputOf<"getRunTrains">["items"][number];

const gainOf = ({ sales }: Row): number | undefined =>
  sales ? sales.plans[0]!.passengers - sales.firstCome.passengers : undefined;
const loadGainOf = ({ sales }: Row): number | undefined =>
  sales ? 100 * ((sales.plans[0]!.loadFactor ?? 0) - (sales.firstCome.loadFactor ?? 0)) : undefined;

export function RunWarnings({ id }: { id: number }): ReactNode {
  const warned =
    useQuery("getRunTrains", { id }).data?.items.filter(({ warnings }) => warnings.length > 0) ?? [];
  const [first] = warned;
  return (
    first && (
      <Notice tone="warn">
        {trainAndClass(first.trainName, first.className)}, {day(first.busiest.date)}:{" "}
        {first.warnings.join(" ")}
        {warned.length > 1 &&
          ` The run’s list of trains has warnings for ${counted(warned.length - 1, "other")}.`}
      </Notice>
    )
  );
}

export function RunTrains({ id }: { id: number }): ReactNode {
  const total = (header: string, key: "plans" | "passengers" | "turnedAway" | "seatsMoved"): Column<Row> => ({
    header,
    kind: "figure",
    sortBy: (row) => row[key],
    cell: (row) => figure(row[key]),
  });
  return (
    <Card title="Trains" about="Totals are on paper. Likely sales are for each crowded train’s busiest date.">
      <Loaded query={useQuery("getRunTrains", { id })}>
        {({ items }) => (
          <Table
            label="Trains of this run"
            rows={items}
            className="max-h-[32rem]"
            columns={[
              {
                header: "Train",
                sortBy: (row) => trainAndClass(row.trainName, row.className),
                cell: (row) => (
                  <>
                    <TextLink href={`/plans?runId=${id}&trainId=${row.trainId}`}>
                      {trainAndClass(row.trainName, row.className)}
                    </TextLink>
                    {row.warnings.map((warning) => (
                      <div key={warning} className="text-warn max-w-md text-xs">
                        {warning}
                      </div>
                    ))}
                  </>
                ),
              },
              total("Plans", "plans"),
              total("Passengers", "passengers"),
              total("Refused", "turnedAway"),
              total("Seats moved", "seatsMoved"),
              {
                header: "Busiest date",
                sortBy: ({ busiest }) => busiest.date,
                cell: ({ busiest }) => (
                  <TextLink className="whitespace-nowrap" href={`/plans/${busiest.planId}`}>
                    {day(busiest.date)}
                  </TextLink>
                ),
              },
              {
                header: "Likely passengers",
                kind: "figure",
                sortBy: ({ sales }) => sales?.plans[0]!.passengers,
                cell: ({ sales }) => figure(sales?.plans[0]!.passengers),
              },
              {
                header: "Against first come",
                kind: "figure",
                sortBy: gainOf,
                cell: (row) => (row.sales ? <Change by={Math.round(gainOf(row)!)} /> : "–"),
              },
              {
                header: "Load against first come",
                kind: "figure",
                sortBy: loadGainOf,
                cell: (row) =>
                  row.sales ? (
                    <span
                      className={
                        loadGainOf(row)! <= -0.05 ? "text-bad" : loadGainOf(row)! >= 0.05 ? "text-good" : ""
                      }
                    >
                      {signed(loadGainOf(row)!, 1)} pt
                    </span>
                  ) : (
                    "–"
                  ),
              },
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}
