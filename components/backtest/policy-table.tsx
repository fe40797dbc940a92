import clsx from "clsx";
import type { ReactNode } from "react";
import { RULE_IDS, type RuleId } from "@/lib/claims/rules/registry";
import { groupBy } from "@/lib/collections";
import { AIMS, type Measures, type PolicyResult } from "@/lib/demand/backtest/vocabulary";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import { counted, listed } from "@/lib/text";
import { Swatch } from "../charts/chart-parts";
import { COLOURS, FIRST_COME_COLOUR } from "../compare/entries";
import { figure, percent } from "../format";
import { Card } from "../ui/card";
import { Checkbox } from "../ui/field";
import { SaveCsvButton } from "../ui/save-csv-button";
import { Table, type Column } from "../ui/table";
import { OneOf } from "../ui/toggles";
import { Gain, gainInterval, gainScale } from "./gain";
import type { ResultProps } from "./view";

const ruleOf = (id: string): RuleId | undefined => RULE_IDS.find((rule) => rule === id.split("+")[0]);

const CSV_COLUMNS = [
  "id",
  "name",
  "shareOfHindsight",
  "gain",
  "passengers",
  "seatSegments",
  "revenue",
  "refused",
  "emptySeats",
  "worstService",
] as const;

export function PolicyTable({ result, view, setView }: ResultProps): ReactNode {
  const { policies, unavailable, aim, runs, trains } = result;
  const rows = policies
    .filter(({ id }) => view.show === "all" || !ruleOf(id) || id.includes("+") === (view.show === "pool"))
    .sort((a, b) => b.shareOfHindsight - a.shareOfHindsight);
  const focus = rows.find(({ id }) => id === view.focus) ?? rows.find(({ id }) => id === "recommended")!;
  const scale = gainScale(rows);
  const measure = (
    header: string,
    key: keyof Measures,
    show: (value: number | null) => string = figure,
  ): Column<PolicyResult> => ({
    header,
    kind: "figure",
    sortBy: (policy) => policy[key],
    cell: (policy) => (
      <>
        {" "}
        {show(policy[key])}
        {view.intervals && (
          <div className="caption">{policy.intervals[key]?.map((end) => show(end)).join("–")}</div>
        )}
      </>
    ),
  });
  const missing = groupBy(
    unavailable.filter(({ id }) => !id.includes("+") && id !== "eating"),
    ({ reason }) => reason,
  );
  return (
    <Card
      title="Every policy"
      about={`Totals for the period, as means over ${counted(runs, "replay")}, the best first. “Of hindsight” and the gain are in ${AIMS[aim].unit}. Hindsight is the most possible in each column.`}
      actions={
        <>
          <Checkbox
            label="Show intervals"
            checked={view.intervals}
            onChange={({ target }) => setView({ intervals: target.checked || undefined })}
          />
          <OneOf
            label="Policies"
            hideLabel
            value={view.show}
            options={[
              ["pool", "With a pool"],
              ["rigid", "Rigid"],
              ["all", "All"],
            ]}
            onChange={(show) => setView({ show })}
          />
          <SaveCsvButton
            name={`backtest ${result.first} ${result.last}`}
            rows={() => [
              [...CSV_COLUMNS],
              ...policies.map((policy) => CSV_COLUMNS.map((key) => policy[key] ?? "")),
            ]}
          />
        </>
      }
    >
      <Table
        label="Every policy"
        rows={rows}
        keyOf={({ id }) => id}
        columns={[
          {
            header: "Policy",
            cell({ id, name }) {
              const rule = ruleOf(id);
              return (
                <label className={clsx("flex min-w-48 items-center gap-2", !rule && "font-semibold")}>
                  <input
                    type="radio"
                    name="focus"
                    disabled={id === "hindsight"}
                    checked={id === focus.id}
                    onChange={() => setView({ focus: id })}
                  />
                  <Swatch
                    colour={rule ? COLOURS[rule] : id === "first-come" ? FIRST_COME_COLOUR : "transparent"}
                  />
                  {name}
                </label>
              );
            },
          },
          measure("Of hindsight", "shareOfHindsight", percent),
          {
            header: "Gain on first come",
            kind: "figure",
            cell: (policy) => (
              <>
                <Gain scores={policy} scale={scale} />
                {view.intervals && <div className="caption">{gainInterval(policy)}</div>}
              </>
            ),
          },
          measure("Passengers", "passengers"),
          measure("Seat-segments", "seatSegments"),
          focus.revenue !== null && measure("Revenue", "revenue"),
          measure("Refused", "refused"),
          measure("Empty seat-segments", "emptySeats"),
          measure("Worst station", "worstService", percent),
        ]}
      />
      <p aria-live="polite">
        <b className="font-semibold">{focus.name}</b> served these boarding stations worst:{" "}
        {listed(
          focus.worstStations.map(
            ({ train, station, served, requests }) =>
              `${station}${trains.length > 1 ? ` on ${train}` : ""} (${percent(served / requests, 0)} of ${counted(requests, "request")})`,
          ),
        ) || "none"}
        .
      </p>
      {focus.buckets && (
        <p>
          It carried, of each bucket’s requests:{" "}
          {listed(
            focus.buckets.map(
              ({ name, passengers, requests }) =>
                `${name} ${percent(passengers / (requests || 1), 0)} of ${figure(requests)}`,
            ),
          )}
          .
        </p>
      )}
      <p className="caption">
        Each line is the likely range of a gain, and one that crosses zero may be luck. “Worst station” is the
        share who got a seat at each train’s worst-served station.
        {[...missing].map(
          ([reason, some]) =>
            ` Not tested: ${listed(
              some.map(({ id }) => {
                const rule = ruleOf(id);
                return rule ? RULE_LABELS[rule].name : "your own policy";
              }),
            )}. ${reason}`,
        )}
      </p>
    </Card>
  );
}
