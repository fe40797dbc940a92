"use client";

import { X } from "lucide-react";
import { useState, type ReactNode } from "react";
import { resultsSchema } from "@/lib/schemas/desk";
import { isServiceDate } from "@/lib/service-date";
import { capitalised, counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { day, figure, percent, roughMoney } from "../format";
import { CatchingUp, whilePending } from "../network/catching-up";
import { Button, ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { Empty } from "../ui/empty";
import { DateInput } from "../ui/field";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";
import { Picker } from "../ui/picker";
import { SaveCsvButton } from "../ui/save-csv-button";
import { Screen } from "../ui/screen";
import { Table, type Column } from "../ui/table";
import { OneOf } from "../ui/toggles";
import { GainCell, MEASURES, type Measure } from "./gain";
import { GainChart } from "./gain-chart";
import { ResultsSummary } from "./results-summary";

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
  "withFares",
  "refused",
] as const;
const GAIN_COLUMNS = (Object.keys(MEASURES) as Measure[]).flatMap((measure) =>
  (["estimate", "low", "high"] as const).map((end) => ({
    measure,
    end,
    header: `${measure}Gain${end === "estimate" ? "" : capitalised(end)}`,
  })),
);

const rowName = (name: string): string => (isServiceDate(name) ? `From ${day(name)}` : name);

export function ResultsScreen(): ReactNode {
  const [view, setView] = useUrlState(resultsSchema);
  const query = useQuery("getResults", view, { keepPreviousData: true, pollMs: whilePending });
  const [chosen, setMeasure] = useState<Measure>("passengers");
  const train = useQuery("getTrain", view.trainId ? { id: view.trainId } : null).data;
  const column = (
    header: string,
    key: Exclude<keyof Row, "name" | "gain">,
    show: (value: number | null) => string = figure,
  ): Column<Row> => ({ header, kind: "figure", sortBy: (row) => row[key], cell: (row) => show(row[key]) });

  return (
    <Screen
      title="Results"
      about="What departures sold under their plans, and what that earned on first come."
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
        {({ from, to, total, items, withoutSales, pending }) => {
          const measures = (Object.keys(MEASURES) as Measure[]).filter((own) =>
            items.some(({ gain }) => gain?.[own]),
          );
          const measure = measures.includes(chosen) ? chosen : "passengers";
          const bars = items.flatMap(({ name, gain }) =>
            gain?.[measure] ? { name: rowName(name), ...gain[measure] } : [],
          );
          return (
            <>
              <CatchingUp pending={pending} input={{ from, to, trainId: view.trainId, plannedOnly: true }} />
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
                  A departure appears here once it has left with a plan for its date, and its sales are
                  loaded. A backtest tells what would have worked.
                </Empty>
              ) : (
                <>
                  <ResultsSummary total={total} />
                  <Card
                    title={`Gain on first come, by ${view.by}`}
                    actions={
                      <>
                        {measures.length > 1 && (
                          <OneOf
                            label="Gain in"
                            hideLabel
                            value={measure}
                            options={measures.map((own) => [own, MEASURES[own].name] as const)}
                            onChange={setMeasure}
                          />
                        )}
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
                            [...CSV_COLUMNS, ...GAIN_COLUMNS.map(({ header }) => header)],
                            ...items.map((row) => [
                              ...CSV_COLUMNS.map((key) => row[key] ?? ""),
                              ...GAIN_COLUMNS.map((own) => row.gain?.[own.measure]?.[own.end] ?? ""),
                            ]),
                          ]}
                        />
                      </>
                    }
                  >
                    {bars.some(({ low, high }) => low !== high) && (
                      <GainChart rows={bars} measure={measure} isOverTime={view.by === "week"} />
                    )}
                    <Table
                      label="Results"
                      rows={items}
                      className="max-h-[70vh]"
                      columns={[
                        {
                          header: GROUPS[view.by],
                          sortBy: ({ name }) => name,
                          cell: ({ name }) => rowName(name),
                        },
                        column("Departures", "departures"),
                        column("Sold", "passengers"),
                        column("Refused", "refused"),
                        ...measures.map((own): Column<Row> => ({
                          header: `${MEASURES[own].name} gained`,
                          kind: "figure",
                          sortBy: ({ gain }) => gain?.[own]?.estimate,
                          cell: ({ gain }) => <GainCell measure={own} range={gain?.[own]} />,
                        })),
                        column("Expected", "forecast"),
                        column("Forecast error", "forecastError", percent),
                        view.by !== "station" && column("Load factor", "loadFactor", percent),
                        total.revenue !== null && column("Revenue", "revenue", roughMoney),
                        column("Hit a ceiling", "atCeiling"),
                        column("Quota unsold", "unsoldQuota"),
                      ]}
                    />
                  </Card>
                </>
              )}
            </>
          );
        }}
      </Loaded>
    </Screen>
  );
}
