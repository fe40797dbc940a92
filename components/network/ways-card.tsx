import { Fragment, type ReactNode } from "react";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import type { WayOutcome } from "@/lib/schemas/results/railway";
import { counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { figure, percent, roughMoney, signed } from "../format";
import { today } from "../operator-clock";
import { Card } from "../ui/card";
import { SaveCsvButton } from "../ui/save-csv-button";
import { Table } from "../ui/table";
import { TextLink } from "../ui/text-link";
import { stationAddress, type Days } from "./addresses";
import { servedShare } from "./words";

export function WaysCard({ network, days }: { network: OutputOf<"getNetwork">; days: Days }): ReactNode {
  const { from, to, departures, planned, withFares } = network;
  const firstCome = network.ways.find(({ way }) => way === "first-come")!;
  // With no plan at all, what is in force is first come.
  const ways = network.ways.filter(({ way }) => way !== "in-force" || planned > 0);
  const nameOf = ({ way }: WayOutcome): string =>
    way === "in-force"
      ? "Plans in force"
      : way === "first-come"
        ? "First come, first served"
        : RULE_LABELS[way].name;
  const captionOf = ({ way }: WayOutcome): string =>
    way === "in-force"
      ? `on ${figure(planned)} of ${counted(departures, "departure")}`
      : way === "first-come"
        ? planned === 0
          ? "in force"
          : ""
        : way.toUpperCase();
  return (
    <Card
      title="If every train were sold by one rule"
      about={[
        "Each departure is divided alone, as in Compare, and nobody changes trains.",
        from < today() &&
          "Past days are sold again on paper, and the rules know each day’s demand, which no plan could have. On paper, first come gives what Equal share does.",
        withFares > 0 &&
          withFares < departures &&
          `Revenue counts the ${figure(withFares)} of ${counted(departures, "departure")} that have fares.`,
      ]
        .filter(Boolean)
        .join(" ")}
      actions={
        <SaveCsvButton
          name={`network by rule ${from} ${to}`}
          rows={() => [
            ["rule", "passengers", "refused", "load_factor", "revenue", "worst_station", "worst_served"],
            ...ways.map(({ way, passengers, refused, loadFactor, revenue, worstStations: [worst] }) => [
              way,
              passengers,
              refused,
              loadFactor?.toFixed(4) ?? "",
              revenue?.toFixed(2) ?? "",
              worst?.name ?? "",
              worst?.served.toFixed(4) ?? "",
            ]),
          ]}
        />
      }
    >
      <Table
        label="Rules"
        rows={ways}
        className="max-sm:[&_:is(td,th)]:px-1"
        columns={[
          {
            header: "Sold by",
            cell: (row) => (
              <>
                {nameOf(row)} <span className="caption">{captionOf(row)}</span>
              </>
            ),
          },
          { header: "Passengers", kind: "figure", cell: ({ passengers }) => figure(passengers) },
          {
            header: "More than first come",
            kind: "figure",
            cell: (row) => (row === firstCome ? "" : signed(row.passengers - firstCome.passengers)),
          },
          { header: "Load factor", kind: "figure", cell: ({ loadFactor }) => percent(loadFactor) },
          withFares > 0 && { header: "Revenue", kind: "figure", cell: ({ revenue }) => roughMoney(revenue) },
          {
            header: "Stations served worst",
            cell: ({ worstStations }) =>
              worstStations.length === 0
                ? "–"
                : worstStations.map(({ id, name, served }, place) => (
                    <Fragment key={id}>
                      {place > 0 && ", "}
                      <span className="whitespace-nowrap">
                        <TextLink className="underline" href={stationAddress(id, days)}>
                          {name}
                        </TextLink>{" "}
                        {servedShare(served)}
                      </span>
                    </Fragment>
                  )),
          },
        ]}
      />
    </Card>
  );
}
