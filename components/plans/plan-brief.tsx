import type { ReactNode } from "react";
import { indexesWhere, sum } from "@/lib/collections";
import { BUCKETS_ASSUMPTION } from "@/lib/rail/network/bucket-sets";
import { bucketNames, hasBuckets } from "@/lib/rail/network/buckets";
import { ticketName } from "@/lib/rail/network/line";
import { aimOf, wayOf } from "@/lib/rail/policy/aims";
import { ruleName } from "@/lib/rail/policy/policy-name";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import { FIRST_COME_NAME, isFirstCome } from "@/lib/rail/policy/selling";
import { labelsOf } from "@/lib/rail/policy/ways-to-plan";
import { policyFrom } from "@/lib/schemas/plan-settings";
import { counted, firstFew, listed } from "@/lib/text";
import { withTerms } from "../api/with-terms";
import { LineDiagram } from "../charts/line-diagram";
import { takenLoads } from "../charts/taken-loads";
import { describeBasis, describeDemand, SEAT_ORIGINS } from "../compare/describe-source";
import { COLOURS } from "../compare/entries";
import { describeLimits, describeRuleSettings } from "../compare/panels/describe-settings";
import { figure, moment, money, percent, roughMoney, seatRange } from "../format";
import { AgainstFirstCome } from "../policies/against-first-come";
import { describePolicy } from "../policies/describe-policy";
import { Card } from "../ui/card";
import { Figures } from "../ui/figures";
import { Table } from "../ui/table";
import { controlLabel } from "./describe-control";
import type { Plan } from "./plan";

const LISTED_TICKETS = 6;
const LISTED_LIMITS = 6;

function describeCost({
  revenue,
  revenueShare,
  passengers,
  passengerShare,
}: Plan["priceOfFairness"]): string {
  const earning =
    revenue === null
      ? "There are no fares, so no revenue is stated."
      : Number(revenue) === 0
        ? "This is the highest revenue possible."
        : `It earns ${money(revenue)} (${percent(revenueShare)}) less than the most possible.`;
  const carrying =
    passengers === 0
      ? "It carries the most passengers possible."
      : `It carries ${counted(passengers, "passenger")} (${percent(passengerShare)}) fewer than the most possible.`;
  return `${earning} ${carrying}`;
}

/** A plan on one page, for someone who has to approve or defend it. */
export function PlanBrief({ plan }: { plan: Plan }): ReactNode {
  const {
    comparison,
    quotas,
    ceilings,
    served,
    sales,
    scorecard,
    priceOfFairness: price,
    source,
    rule,
  } = plan;
  const { stops, tickets, claims, seats, settings } = comparison;
  const policy = policyFrom({ rule, settings });
  const limits = describeLimits(stops, settings).map(({ text }) => text);
  const short = (ticket: number): number => claims[ticket]! - served[ticket]!;
  const hardestHit = indexesWhere(claims, (_, ticket) => short(ticket) > 0)
    .sort((a, b) => short(b) - short(a))
    .slice(0, LISTED_TICKETS);
  const loading = { name: "Kept or sold", colour: COLOURS[rule], loads: takenLoads(comparison, plan) };
  const likely = comparison.variance && sales?.plans[0];
  const beside = (
    show: (value: number | null) => string,
    key: "passengers" | "refused" | "loadFactor" | "revenue",
    onPaper: string,
  ): string => `first come ${show(sales!.firstCome[key])}; on paper ${onPaper}`;
  const facts = [
    [
      "Rule",
      isFirstCome(settings)
        ? `${FIRST_COME_NAME}.`
        : `${ruleName(policy)} (${RULE_LABELS[rule].term}). ${labelsOf(aimOf(policy) === "fair" ? "fair" : rule).favours} ${describeRuleSettings(stops, rule, settings)}`,
    ],
    [
      "Demand",
      `${describeDemand(source, sum(claims), settings.demandScale)} That rests on ${describeBasis(source)}.`,
    ],
    [
      "Seats",
      `${seatRange(seats)}${SEAT_ORIGINS[source.seatsFrom]}.${wayOf(settings) === "quotas" ? ` The pool, which no quota keeps, has ${seatRange(plan.pool)} a segment.` : ""}`,
    ],
    ...(hasBuckets(tickets)
      ? [
          [
            "Buckets",
            `${listed(bucketNames(tickets))}. A dearer one may take a cheaper one’s seats. ${BUCKETS_ASSUMPTION}`,
          ],
        ]
      : []),
    ["Policy", describePolicy(stops, settings, plan.date)],
    ["On paper", describeCost(price)],
    [
      "Limits",
      limits.length === 0
        ? "None."
        : `${firstFew(limits, LISTED_LIMITS, (rest) => `and ${rest} more`).join("; ")}.`,
    ],
    [
      "Record",
      [
        `Saved ${moment(plan.savedAt)}.`,
        ...plan.publications.map(
          ({ at, replacedId }) =>
            `Published ${moment(at)}${replacedId ? ` in place of plan ${replacedId}` : ""}.`,
        ),
        plan.reproduces && "The rule gives these same quotas when run again on the stored inputs.",
      ]
        .filter(Boolean)
        .join(" "),
    ],
  ];
  return (
    <>
      <Figures
        items={[
          ...(likely
            ? [
                {
                  label: "Likely passengers",
                  value: figure(likely.passengers),
                  note: beside(figure, "passengers", figure(scorecard.passengers)),
                },
                {
                  label: "Likely refused",
                  value: figure(likely.refused),
                  note: beside(figure, "refused", figure(scorecard.turnedAway)),
                },
                {
                  label: "Likely load factor",
                  value: percent(likely.loadFactor),
                  note: beside(percent, "loadFactor", percent(scorecard.loadFactor)),
                },
                likely.revenue !== null && {
                  label: "Likely revenue",
                  value: roughMoney(likely.revenue),
                  note: beside(roughMoney, "revenue", money(scorecard.revenue)),
                },
              ]
            : [
                { label: "Passengers", value: figure(scorecard.passengers) },
                { label: "Refused", value: figure(scorecard.turnedAway) },
                { label: "Load factor", value: percent(scorecard.loadFactor) },
                { label: "Revenue", value: money(scorecard.revenue) },
              ]),
          scorecard.pairsWithNoSeat > 0 && {
            label: "Pairs with no seat",
            value: figure(scorecard.pairsWithNoSeat),
            note: likely && "on paper",
          },
        ]}
      />
      {likely && !isFirstCome(settings) && (
        <AgainstFirstCome stops={stops} own={likely} firstCome={sales.firstCome} />
      )}
      <div className="grid gap-4 lg:grid-cols-[3fr_2fr] print:text-xs">
        <Card title="What was decided">
          <dl className="grid grid-cols-[auto_1fr] gap-x-4 gap-y-2 print:gap-y-1">
            {facts.map(([term, text]) => (
              <div key={term} className="contents">
                <dt className="text-soft">{term}</dt>
                <dd>{text}</dd>
              </div>
            ))}
          </dl>
        </Card>
        <Card title="Who is refused most" about={likely && "On paper."}>
          {hardestHit.length === 0 ? (
            <p className="text-soft">Nobody: every station pair gets its whole demand.</p>
          ) : (
            <Table
              label="Station pairs with the most passengers refused"
              rows={hardestHit}
              className="print:[&_td]:py-0.5"
              columns={[
                { header: "Station pair", cell: (ticket) => ticketName(stops, tickets[ticket]!) },
                { header: "Demand", kind: "figure", cell: (ticket) => figure(claims[ticket]) },
                { header: "Sells", kind: "figure", cell: (ticket) => figure(served[ticket]) },
                {
                  header: "Seats",
                  cell: (ticket) =>
                    controlLabel({
                      planned: plan.planned[ticket]!,
                      quota: quotas[ticket]!,
                      ceiling: ceilings[ticket] ?? null,
                      sold: plan.sold[ticket],
                    }),
                },
              ]}
            />
          )}
        </Card>
      </div>
      <Card title="Load along the line" className="print:[&_svg]:h-auto! print:[&_svg]:w-full!">
        <LineDiagram
          planning={withTerms(comparison)}
          loadings={[loading]}
          focus={loading}
          isFilled
          height={270}
        />
      </Card>
    </>
  );
}
