import type { ReactNode } from "react";
import { AIMS, type PolicyResult } from "@/lib/demand/backtest/vocabulary";
import { LEAST_DIFFERENCE } from "@/lib/demand/sales/against-first-come";
import { ORDER_NAMES } from "@/lib/demand/sales/requests";
import { counted, listed } from "@/lib/text";
import { dayRange, figure, percent } from "../format";
import { Figures } from "../ui/figures";
import { Notice } from "../ui/notice";
import { gainInterval, signedPercent } from "./gain";
import type { ResultProps } from "./view";

/** Fewer dates than this give an interval that is far too narrow to judge by. */
const LEAST_DATES = 5;

export function Findings({ result }: Pick<ResultProps, "result">): ReactNode {
  const { policies, trains, aim, order, dates, seats, peakShare } = result;
  const byId = (id: string): PolicyResult => policies.find((policy) => policy.id === id)!;
  const [recommended, firstCome] = [byId("recommended"), byId("first-come")];
  const [low, high] = recommended.intervals.gain!;
  const { unit } = AIMS[aim];
  const hasQuotas = trains.some(({ recommendation }) => recommendation.verdict === "better");
  const subject = trains.length === 1 ? "The recommended policy" : "The recommended policies";
  const verdict = !hasQuotas
    ? `First come, first served is recommended${firstCome.refused === 0 ? ". Nobody was refused, so quotas had nothing to gain" : ": no policy clearly beat it on the earlier days"}.`
    : low > 0
      ? `${subject} gave ${percent(recommended.gain)} more ${unit} than first come.`
      : high < 0
        ? `${subject} gave ${percent(-recommended.gain)} less in ${unit} than first come on these days.`
        : `First come was as good on these days: the difference in ${unit} could be luck.`;
  const costs = [
    recommended.passengers < (1 - LEAST_DIFFERENCE) * firstCome.passengers &&
      `${percent(1 - recommended.passengers / firstCome.passengers)} fewer passengers`,
    (recommended.worstService ?? 0) < (firstCome.worstService ?? 0) - LEAST_DIFFERENCE &&
      `${percent(recommended.worstService, 0)} served at the worst station in place of ${percent(firstCome.worstService, 0)}`,
  ].filter((cost) => cost !== false);
  const onSeats =
    peakShare !== undefined
      ? `, with seats for ${percent(peakShare, 0)} of the usual peak load`
      : seats === undefined
        ? ""
        : `, with ${counted(seats, "seat")}`;
  return (
    <>
      <Notice tone={low > 0 && costs.length === 0 ? "good" : high < 0 ? "warn" : "info"}>
        <b className="font-semibold">
          {verdict}
          {costs.length > 0 && ` The cost was ${listed(costs)}.`}
        </b>{" "}
        The test is {counted(result.departures, "departure")} of {dayRange(result.first, result.last)}
        {onSeats}: {counted(result.requests, "request")}, {ORDER_NAMES[order]}.
      </Notice>
      {[
        ...result.notes,
        ...(dates < LEAST_DATES
          ? [`With only ${counted(dates, "date")}, the ranges are narrower than they should be.`]
          : []),
      ].map((note) => (
        <Notice key={note} tone="warn">
          {note}
        </Notice>
      ))}
      <Figures
        items={[
          {
            label: "Gain on first come",
            value: signedPercent(recommended.gain),
            note: gainInterval(recommended),
          },
          {
            label: "Share of the best in hindsight",
            value: percent(recommended.shareOfHindsight),
            note: `first come: ${percent(firstCome.shareOfHindsight)}`,
          },
          {
            label: "Passengers",
            value: figure(recommended.passengers),
            note: `first come: ${figure(firstCome.passengers)}`,
          },
          {
            label: "Served at the worst station",
            value: percent(recommended.worstService),
            note: `first come: ${percent(firstCome.worstService)}`,
          },
        ]}
      />
    </>
  );
}
