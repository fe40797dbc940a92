import { groupBy } from "@/lib/collections";
import { AIMS, type Backtest, type PolicyResult, type Scores } from "@/lib/demand/backtest/vocabulary";
import { ORDER_NAMES } from "@/lib/demand/sales/requests";
import { counted, listed, trainAndClass } from "@/lib/text";
import { percent, table } from "./text-table";

const signed = (share: number): string =>
  Math.abs(share) < 0.0005 ? percent(0) : `${share > 0 ? "+" : ""}${percent(share)}`;
const gainOf = ({ gain, intervals }: Scores): string[] => [
  signed(gain),
  intervals.gain!.map(signed).join(" to "),
];

/** The passengers of each bucket, under the policies that have them. */
function bucketTable(policies: readonly PolicyResult[]): string[] {
  const own = policies.filter(({ buckets }) => buckets);
  const asked = own[0]?.buckets;
  if (!asked) return [];
  return table(
    ["passengers by bucket", ...asked.map(({ name }) => name)],
    [
      ["requests", ...asked.map(({ requests }) => requests)],
      ...own.map(({ id, buckets }) => [id, ...buckets!.map(({ passengers }) => Math.round(passengers))]),
    ],
  );
}

export function backtestText(result: Backtest): string {
  const { first, last, departures, requests, order, aim, policies, unavailable, trains } = result;
  const blocks = [
    [
      `${counted(departures, "departure")} from ${first} to ${last}: ${counted(requests, "request")}, ${ORDER_NAMES[order]}.`,
      `"Of hindsight" and "gain" on first come are in ${AIMS[aim].unit}.`,
    ],
    table(
      [
        "policy",
        "passengers",
        "seat-segments",
        "revenue",
        "refused",
        "empty",
        "worst station",
        "of hindsight",
        "gain",
        "95% interval",
      ],
      policies.map((policy) => [
        policy.id,
        ...[policy.passengers, policy.seatSegments, policy.revenue, policy.refused, policy.emptySeats].map(
          (value) => value && Math.round(value),
        ),
        percent(policy.worstService),
        percent(policy.shareOfHindsight),
        ...gainOf(policy),
      ]),
    ),
    bucketTable(policies),
    [...groupBy(unavailable, ({ reason }) => reason)].map(
      ([reason, some]) => `${listed(some.map(({ id }) => id))} cannot run. ${reason}`,
    ),
    table(
      ["train", "recommended", "gain when tested", "95% interval"],
      trains.map(({ train, className, recommendation, tested }) => [
        trainAndClass(train, className) || "-",
        recommendation.id,
        ...gainOf(tested),
      ]),
    ),
    trains.flatMap(({ train, className, recommendation: { verdict, name, reason } }) =>
      [trainAndClass(train, className), verdict === "better" ? `${name}. ${reason}` : reason]
        .filter(Boolean)
        .join(": "),
    ),
  ];
  return blocks.flatMap((lines) => (lines.length > 0 ? `${lines.join("\n")}\n` : [])).join("\n");
}
