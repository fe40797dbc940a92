import type { ReactNode } from "react";
import { counted } from "@/lib/text";
import { useQuery } from "../../api/use-query";
import { percent } from "../../format";
import { Button } from "../../ui/button";
import { Notice } from "../../ui/notice";
import type { PanelProps } from "./panel-props";

/** Shown only where the history has cancellations that would justify an allowance. */
export function OverbookingAdvice({ train, view, settings, change }: PanelProps): ReactNode {
  const advice = useQuery("getPolicy", { trainId: train.id, class: view.class }).data?.cancellations;
  if (!advice || advice.seats === 0) return null;
  const { departures, rate, lateRate, allowance, seats, risk } = advice;
  return (
    <Notice
      actions={
        settings.overbooking !== allowance && (
          <Button onClick={() => change({ overbooking: allowance })}>Overbook by {percent(allowance)}</Button>
        )
      }
    >
      On the last {counted(departures, "departure")}, {percent(rate, 0)} of tickets were cancelled, and{" "}
      {percent(lateRate)} too late to be sold again. With {counted(seats, "ticket")} more than seats, a full
      segment has a {percent(risk)} chance of leaving someone without a seat.
    </Notice>
  );
}
