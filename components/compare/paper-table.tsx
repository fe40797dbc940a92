import clsx from "clsx";
import { useMemo, type ReactNode } from "react";
import { ticketName } from "@/lib/rail/network/line";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import { pairsWithNoQuota } from "@/lib/rail/score/scorecard";
import { counted } from "@/lib/text";
import { useQuery } from "../api/use-query";
import { Swatch } from "../charts/chart-parts";
import { figure, fixed, money, moneyChange, percent, signed } from "../format";
import { Notice } from "../ui/notice";
import { Table, type Column } from "../ui/table";
import { entriesOf, firstComeEntry, type Entry, type PartProps } from "./entries";
import { scenarioOf } from "./view";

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

/** What each rule gives if demand is just as expected. */
export function PaperTable({ compared, entries: given, focus, view, setView }: PartProps): ReactNode {
  const entries = useMemo(() => [...given, firstComeEntry(compared)], [given, compared]);
  const { stops, tickets, claims, source, settings, bestSales: best } = compared;
  const isWhatIf = source.seatsFrom === "what-if" || settings.demandScale !== undefined;
  const asStored = useQuery(
    "compare",
    isWhatIf
      ? {
          ...scenarioOf(view, compared.trainId),
          rules: view.rules,
          seats: undefined,
          settings: { ...view.settings, demandScale: undefined },
        }
      : null,
  ).data;
  const baselines = asStored ? entriesOf(asStored) : [];

  function metric(
    header: string,
    valueOf: (entry: Entry) => number | null,
    show: (entry: Entry) => string,
    better: "max" | "min",
    change: (now: Entry, before: Entry) => string,
  ): Column<Entry> {
    const values = entries.flatMap((entry) => valueOf(entry) ?? []);
    const top = new Set(values).size > 1 ? Math[better](...values) : undefined;
    return {
      header,
      kind: "figure",
      cell(entry) {
        const before = baselines.find(({ id }) => id === entry.id);
        return (
          <Stacked
            isBest={valueOf(entry) === top}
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
    count("Turned away", "turnedAway", "min"),
    metric(
      "Load factor",
      ({ scorecard }) => scorecard.loadFactor,
      ({ scorecard }) => percent(scorecard.loadFactor),
      "max",
      (now, before) => `${signed(100 * (now.scorecard.loadFactor! - before.scorecard.loadFactor!), 1)} pt`,
    ),
    metric(
      "Revenue",
      ({ scorecard: { revenue } }) => (revenue === null ? null : Number(revenue)),
      ({ scorecard: { revenue } }) => (revenue === null ? "no fares" : money(revenue)),
      "max",
      (now, before) => moneyChange(now.scorecard.revenue!, before.scorecard.revenue!),
    ),
    best.revenue !== null && {
      header: "Revenue given up",
      kind: "figure",
      cell: ({ priceOfFairness: price }) => (
        <Stacked below={percent(price.revenueShare)}>{money(price.revenue)}</Stacked>
      ),
    },
    {
      header: "Passengers given up",
      kind: "figure",
      cell: ({ priceOfFairness: price }) => (
        <Stacked below={percent(price.passengerShare)}>{figure(price.passengers)}</Stacked>
      ),
    },
    {
      header: "Pairs with no quota",
      kind: "figure",
      cell: ({ id, quotas }) =>
        id === "first-come" ? "–" : figure(pairsWithNoQuota(tickets, compared.demand, quotas)),
    },
    metric(
      "Gini of fill rates",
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
            <a
              href="#why"
              className="link inline-block xl:min-w-36"
              onClick={() => setView({ ticket: worst.ticket, tab: undefined })}
            >
              {ticketName(stops, tickets[worst.ticket]!)}
            </a>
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
          {
            header: "Rule",
            cell: ({ id, name, colour, outcome }) => (
              <label className="flex cursor-pointer items-baseline gap-2">
                <input
                  type="radio"
                  name="focus"
                  className="translate-y-0.5"
                  disabled={id === "first-come"}
                  checked={id === focus.id}
                  onChange={() => setView({ focus: id })}
                />
                <Swatch colour={colour} />
                <span>
                  <span className="block font-medium">{name}</span>{" "}
                  <span className="caption block xl:whitespace-nowrap">
                    {outcome && RULE_LABELS[outcome.rule].term}
                  </span>
                </span>
              </label>
            ),
          },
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
          (id === "current" || id === focus.id) && (
            <Notice key={id} tone="warn">
              <b className="font-semibold">{name}</b>
              {findings.map((finding) => (
                <p key={finding}>{finding}</p>
              ))}
            </Notice>
          ),
      )}
      <p className="caption">
        The best figure is bold. “Given up” is against the most that any quotas could reach:{" "}
        {best.revenue !== null && `${money(best.revenue)} in revenue, or `}
        {counted(best.passengers, "passenger")}. Tickets sell their quota and then share the pool. A fill rate
        is sales over demand; a Gini of 0 means that all are equal.
        {baselines.length > 0 && " Signed figures are the change from the stored seats and demand."}
      </p>{" "}
    </>
  );
}
