"use client";

import { X } from "lucide-react";
import type { ReactNode } from "react";
import { resultsSchema } from "@/lib/schemas/desk";
import { isServiceDate } from "@/lib/service-date";
import { counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { day, figure, percent, roughMoney } from "../format";
import { Button, ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { Empty } from "../ui/empty";
import { DateInput } from "../ui/field";
import { Figures } from "../ui/figures";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";
import { Picker } from "../ui/picker";
import { SaveCsvButton } from "../ui/save-csv-button";
import { Screen } from "../ui/screen";
import { Table, type Column } from "../ui/table";
import { OneOf } from "../ui/toggles";

type Row = OutputOf<"getResults">["total"];

const GROUPS = { train: "Train", station: "Station", week: "Week" };
const CSV_COLUMNS = [
  "name",
  "departures",
  "passengers",
  "forecast",
  "forecastError",
  "loadFactor",
  "revenue",
  "atCeiling",
  "unsoldQuota",
] as const;

export function ResultsScreen(): ReactNode {
  const [view, setView] = useUrlState(resultsSchema);
  const query = useQuery("getResults", view, { keepPreviousData: true });
  const train = useQuery("getTrain", view.trainId ? { id: view.trainId } : null).data;
  const column = (
    header: string,
    key: Exclude<keyof Row, "name">,
    show: (value: number | null) => string = figure,
  ): Column<Row> => ({ header, kind: "figure", sortBy: (row) => row[key], cell: (row) => show(row[key]) });

  return (
    <Screen
      title="Results"
      about="What departures sold, beside the plans that were published for their dates."
      actions={
        <>
          <Picker
            operation="listTrains"
            label="Train"
            className="w-48"
            placeholder="All trains"
            chosen={train?.name}
            onChange={(trainId) => setView({ trainId })}
          />
          {view.trainId && (
            <Button icon={X} label="Show all trains" onClick={() => setView({ trainId: undefined })} />
          )}
          <DateInput
            label="First day"
            value={view.from ?? query.data?.from}
            onChange={(from) => setView({ from })}
          />
          <DateInput label="Last day" value={view.to ?? query.data?.to} onChange={(to) => setView({ to })} />
        </>
      }
    >
      <Loaded query={query}>
        {({ from, to, total, items, withoutSales }) => (
          <>
            {withoutSales > 0 && (
              <Notice tone="warn" actions={<ButtonLink href="/import">Import sales</ButtonLink>}>
                The sales of {counted(withoutSales, "planned departure")} have not been loaded.
              </Notice>
            )}
            {items.length === 0 ? (
              <Empty
                title="No results for these days"
                actions={<ButtonLink href="/backtest">Run a backtest</ButtonLink>}
              >
                A departure appears here once it has left with a plan for its date, and its sales are loaded.
                A backtest tells what would have worked.
              </Empty>
            ) : (
              <>
                <Notice>
                  <b className="font-semibold">
                    {counted(total.departures, "planned departure")} sold{" "}
                    {counted(Math.round(total.passengers), "ticket")} and filled {percent(total.loadFactor)}{" "}
                    of the seats.
                  </b>{" "}
                  The plans expected demand of {figure(total.forecast)}. Sales leave out those who were
                  refused.
                </Notice>
                <Figures
                  items={[
                    {
                      label: "Forecast error",
                      value: percent(total.forecastError),
                      note: "over station pairs, as a share of sales",
                    },
                    { label: "Load factor", value: percent(total.loadFactor) },
                    total.revenue !== null && { label: "Revenue", value: roughMoney(total.revenue) },
                    { label: "Station pairs that hit a ceiling", value: figure(total.atCeiling) },
                    { label: "Quota left unsold", value: figure(total.unsoldQuota), note: "seats" },
                  ]}
                />
                <Card
                  title={`By ${view.by}`}
                  actions={
                    <>
                      <OneOf
                        label="Group by"
                        hideLabel
                        value={view.by}
                        options={[
                          ["train", "Train"],
                          ["station", "Station"],
                          ["week", "Week"],
                        ]}
                        onChange={(by) => setView({ by })}
                      />
                      <SaveCsvButton
                        name={`results by ${view.by} ${from} ${to}`}
                        rows={() => [
                          [...CSV_COLUMNS],
                          ...items.map((row) => CSV_COLUMNS.map((key) => row[key] ?? "")),
                        ]}
                      />
                    </>
                  }
                >
                  <Table
                    label="Results"
                    rows={items}
                    className="max-h-[70vh]"
                    columns={[
                      {
                        header: GROUPS[view.by],
                        sortBy: ({ name }) => name,
                        cell: ({ name }) => (isServiceDate(name) ? `From ${day(name)}` : name),
                      },
                      column("Departures", "departures"),
                      column("Sold", "passengers"),
                      column("Expected", "forecast"),
                      column("Forecast error", "forecastError", percent),
                      view.by !== "station" && {
                        ...column("Load factor", "loadFactor"),
                        cell: ({ loadFactor }) => (
                          <span className="flex items-center justify-end gap-2">
                            {percent(loadFactor)}
                            <span aria-hidden className="bg-sunken h-2 w-28 overflow-hidden rounded-full">
                              <span
                                className="bg-accent block h-full"
                                style={{ width: percent(loadFactor ?? 0) }}
                              />
                            </span>
                          </span>
                        ),
                      },
                      total.revenue !== null && column("Revenue", "revenue", roughMoney),
                      column("Hit a ceiling", "atCeiling"),
                      column("Quota unsold", "unsoldQuota"),
                    ]}
                  />
                </Card>
              </>
            )}
          </>
        )}
      </Loaded>
    </Screen>
  );
}
