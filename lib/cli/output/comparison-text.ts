import { groupBy } from "@/lib/collections";
import { BUCKETS_ASSUMPTION } from "@/lib/rail/network/bucket-sets";
import { bucketNames, hasBuckets, totalsByBucket } from "@/lib/rail/network/buckets";
import { stretchLabel } from "@/lib/rail/network/line";
import type { Comparison } from "@/lib/rail/plan/compare-rules";
import type { CoachGain } from "@/lib/rail/plan/extra-coach";
import type { Judgement } from "@/lib/rail/score/judge-quotas";
import type { Score } from "@/lib/rail/score/score";
import { counted, listed } from "@/lib/text";
import { departureName } from "./print";
import { percent, table } from "./text-table";

export interface ComparisonReport extends Comparison {
  train: string;
  className: string;
  /** Blank for a plan on a mean. */
  date: string;
  /** The dates behind the demand; a null for demand with no date. */
  dates: (string | null)[];
  /** Null if there are no current quotas for this train. */
  current: Judgement | null;
  /** For each outcome; empty if the train does not run the coach's stretch. */
  coach: CoachGain[];
}

/** Columns that are null for want of fares are left out. */
const COLUMNS: Record<string, (score: Score) => string | number | null> = {
  passengers: ({ scorecard }) => scorecard.passengers,
  load: ({ scorecard }) => percent(scorecard.loadFactor),
  revenue: ({ scorecard }) => scorecard.revenue,
  "worst fill": ({ scorecard }) => percent(scorecard.worstServed?.fillRate ?? 1),
  "no seat": ({ scorecard }) => scorecard.pairsWithNoSeat,
  fairness: ({ fairness }) => fairness.toFixed(3),
  "passengers given up": ({ priceOfFairness: price }) =>
    `${price.passengers} (${percent(price.passengerShare)})`,
  "revenue given up": ({ priceOfFairness: price }) =>
    price.revenue && `${price.revenue} (${percent(price.revenueShare)})`,
};

export function comparisonText(report: ComparisonReport): string {
  const { outcomes, unavailable, current, coach, stops, tickets, claims } = report;
  const scores = [...outcomes, ...(current ? [{ ...current, rule: "current" }] : [])];
  const title = [departureName(report), report.date].filter(Boolean).join(", ");
  const blocks = [
    title ? [title] : [],
    table(
      ["rule", ...Object.keys(COLUMNS)],
      scores.map((row) => [row.rule, ...Object.values(COLUMNS).map((cell) => cell(row))]),
    ),
    hasBuckets(tickets)
      ? [
          ...table(
            ["seats by bucket", ...bucketNames(tickets)],
            [
              ["demand", ...totalsByBucket(tickets, claims)],
              ...outcomes.map(({ rule, planned }) => [rule, ...totalsByBucket(tickets, planned)]),
            ],
          ),
          BUCKETS_ASSUMPTION,
        ]
      : [],
    [...groupBy(unavailable, ({ reason }) => reason)].map(
      ([reason, rules]) => `${listed(rules.map(({ rule }) => rule))} cannot run. ${reason}`,
    ),
    current?.findings.length ? ["Current quotas", ...current.findings] : [],
    coach[0]
      ? [
          `With ${counted(coach[0].seats, "more seat")} on ${stretchLabel(stops, coach[0])}`,
          ...table(
            ["rule", "more passengers", "more revenue"],
            coach.map(({ rule, passengers, revenue }) => [rule, passengers, revenue]),
          ),
        ]
      : [],
  ];
  return blocks.flatMap((lines) => (lines.length > 0 ? `${lines.join("\n")}\n` : [])).join("\n");
}
