import clsx from "clsx";
import { useMemo, type ReactNode } from "react";
import { ticketName } from "@/lib/rail/network/line";
import { counted } from "@/lib/text";
import { useQuery } from "../api/use-query";
import { withTerms } from "../api/with-terms";
import { figure, fixed, money, moneyChange, percent, signed } from "../format";
import { Notice } from "../ui/notice";
import { Table, type Column } from "../ui/table";
import { entriesOf, firstComeEntry, type Entry, type PartProps } from "./entries";
import { EntryName } from "./entry-name";
import { comparisonOf } from "./view";

function Stacked({
  children,
  below,
  isBest,
}: {
  children: ReactNode;
  below?: ReactNode;
  isBest?: boolean;
}): ReactNode {
  return (
    <>
      <div className={clsx(isBest && "font-bold")}>{children}</div>
      {below && <div className="caption">{below}</div>}
    </>
  );
}

/** What each rule gives if demand is just as expected. The measures of fairness come with `isDetailed`. */
export function PaperTable({
  compared,
  entries: given,
  view,
  setView,
  isDetailed,
}: PartProps & { isDetailed: boolean }): ReactNode {
  const entries = useMemo(() => [...given, firstComeEntry(compared)], [given, compared]);
  const { stops, tickets, claims, source, settings, bestSales: best } = compared;
  const isWhatIf = source.seatsFrom === "what-if" || settings.demandScale !== undefined;
  const asStored = useQuery(
    "compare",
    isWhatIf
      ? {
          ...comparisonOf(view, compared.trainId),
          seats: undefined,
          settings: { ...view.settings, demandScale: undefined },
        }
      : null,
  ).data;
  const baselines = asStored ? entriesOf(withTerms(asStored)) : [];

  function metric(
    header: string,
    valueOf: (entry: Entry) => number | null,
    show: (entry: Entry) => string,
    better: "max" | "min",
    change: (now: Entry, before: Entry) => string,
  ): Column<Entry> {
    const values = entries.flatMap((entry) => (entry.misfit ? [] : (valueOf(entry) ?? [])));
    const top = new Set(values).size > 1 ? Math[better](...values) : undefined;
    return {
      header,
      kind: "figure",
      cell(entry) {
        const before = baselines.find(({ id }) => id === entry.id);
        return (
          <Stacked
            isBest={!entry.misfit && valueOf(entry) === top}
            below={before && valueOf(entry) !== null && valueOf(before) !== null && change(entry, before)}
          >
            {show(entry)}
          </Stacked>
        );
      },
    };
  }
  const count = (header: string, key: "passengers" | "turnedAway", better: "max" | "min"): Column<Entry> =>
    metric(
      header,
      ({ scorecard }) => scorecard[key],
      ({ scorecard }) => figure(scorecard[key]),
      better,
      (now, before) => signed(now.scorecard[key] - before.scorecard[key]),
    );
  const exact = (
    header: string,
    key: "passengers" | "seatSegments" | "pairsWithNoSeat",
    decimals: number,
  ): Column<Entry> => ({
    header,
    kind: "figure",
    cell: ({ outcome }) => fixed(outcome?.exactTotals[key], decimals),
  });

  const wholeSeatColumns: (Column<Entry> | false)[] = [
    count("Passengers", "passengers", "max"),
    count("Refused", "turnedAway", "min"),
    metric(
      "Load factor",
      ({ scorecard }) => scorecard.loadFactor,
      ({ scorecard }) => percent(scorecard.loadFactor),
      "max",
      (now, before) => `${signed(100 * (now.scorecard.loadFactor! - before.scorecard.loadFactor!), 1)} pt`,
    ),
    best.revenue !== null &&
      metric(
        "Revenue",
        ({ scorecard: { revenue } }) => (revenue === null ? null : Number(revenue)),
        ({ scorecard: { revenue } }) => money(revenue),
        "max",
        (now, before) => moneyChange(now.scorecard.revenue!, before.scorecard.revenue!),
      ),
    isDetailed &&
      best.revenue !== null && {
        header: "Revenue given up",
        kind: "figure",
        cell: ({ priceOfFairness: price }) => (
          <Stacked below={percent(price.revenueShare)}>{money(price.revenue)}</Stacked>
        ),
      },
    isDetailed && {
      header: "Passengers given up",
      kind: "figure",
      cell: ({ priceOfFairness: price }) => (
        <Stacked below={percent(price.passengerShare)}>{figure(price.passengers)}</Stacked>
      ),
    },
    {
      header: "Pairs with no seat",
      kind: "figure",
      cell: ({ scorecard }) => figure(scorecard.pairsWithNoSeat),
    },
    isDetailed &&
      metric(
        "Unevenness (Gini)",
        ({ scorecard }) => scorecard.giniOfFillRates,
        ({ scorecard }) => fixed(scorecard.giniOfFillRates, 3),
        "min",
        (now, before) => signed(now.scorecard.giniOfFillRates - before.scorecard.giniOfFillRates, 3),
      ),
    {
      header: "Worst-served pair",
      cell: ({ scorecard: { worstServed: worst }, served }) =>
        worst ? (
          <Stacked
            below={`${figure(served[worst.ticket])} of ${figure(claims[worst.ticket])} (${percent(worst.fillRate, 0)})`}
          >
            {isDetailed ? (
              <a
                href="#why"
                className="link"
                onClick={() => setView({ ticket: worst.ticket, tab: "quotas" })}
              >
                {ticketName(stops, tickets[worst.ticket]!)}
              </a>
            ) : (
              ticketName(stops, tickets[worst.ticket]!)
            )}
          </Stacked>
        ) : (
          "All are served"
        ),
    },
  ];

  return (
    <>
      {" "}
      <Table
        label="Scorecard"
        rows={entries}
        keyOf={({ id }) => id}
        className="[&_td]:align-top"
        columns={[
          { header: "Rule", cell: (entry) => <EntryName {...entry} /> },
          ...(view.exact
            ? [
                exact("Passengers", "passengers", 4),
                exact("Seat-segments", "seatSegments", 4),
                exact("Pairs with no seat", "pairsWithNoSeat", 0),
              ]
            : wholeSeatColumns),
        ]}
      />
      {entries.map(
        ({ id, name, findings = [] }) =>
          findings.length > 0 &&
          (id === "current" || isDetailed) && (
            <Notice key={id} tone="warn">
              <b className="font-semibold">{name}</b>
              {findings.map((finding) => (
                <p key={finding}>{finding}</p>
              ))}
            </Notice>
          ),
      )}
      <p className="caption">
        The best figure is bold.
        {baselines.length > 0 && " Signed figures are the change from the stored seats and demand."}
        {isDetailed &&
          ` “Given up” is against the most possible: ${best.revenue === null ? "" : `${money(best.revenue)} in revenue, or `}${counted(best.passengers, "passenger")}. A Gini of 0 means that every station pair gets the same share of its demand.`}
      </p>{" "}
    </>
  );
}
