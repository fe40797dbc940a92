import { useState, type ReactNode } from "react";
import { counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { figure, roughMoney } from "../format";
import { planSubject } from "../plans/plan-status";
import { Button, ButtonLink } from "../ui/button";
import { Badge, type Tone } from "../ui/notice";
import { Table } from "../ui/table";
import { TextLink } from "../ui/text-link";
import { departureAddress } from "./departure-address";

type Today = OutputOf<"getToday">;
type Item = Today["items"][number];

const FIRST_FEW = 5;

export const CAUSE_LOOKS: Record<Item["causes"][number]["kind"], [string, Tone]> = {
  silent: ["No bookings arrive", "bad"],
  waiting: ["Plan waits", "info"],
  filling: ["About to fill", "warn"],
  fast: ["Selling fast", "warn"],
  slow: ["Selling slowly", "info"],
  stale: ["Stale plan", "warn"],
  "no-plan": ["No plan", "plain"],
};

export function describeGain({
  passengersToGain,
  revenueToGain,
}: Pick<Item, "passengersToGain" | "revenueToGain">): string {
  return (
    [
      passengersToGain > 0 && counted(passengersToGain, "passenger"),
      (revenueToGain ?? 0) >= 1 && `${roughMoney(revenueToGain)} revenue`,
    ]
      .filter(Boolean)
      .join(", or ") || "Nothing"
  );
}

function actionOf(item: Item): [text: string, href: string] {
  const { kind } = item.causes[0]!;
  if (kind === "silent") return ["Load bookings", "/import"];
  return kind === "waiting"
    ? ["Review the plan", `/plans/${item.draftId}`]
    : [item.planId ? "Plan again" : "Plan it", departureAddress(item)];
}

export function AttentionList({ items, others }: Today): ReactNode {
  const [isWhole, setWhole] = useState(false);
  if (items.length === 0) return <p className="text-soft">Nothing needs you now.</p>;
  return (
    <>
      <Table
        label="Departures that need attention"
        rows={isWhole ? items : items.slice(0, FIRST_FEW)}
        className="max-md:[&_:is(td,th):nth-child(n+3)]:hidden"
        columns={[
          {
            header: "Departure",
            cell: (item) => (
              <TextLink className="font-medium" href={departureAddress(item)}>
                {planSubject(item)}
              </TextLink>
            ),
          },
          {
            header: "Why",
            cell: ({ causes: [cause] }) => (
              <>
                <Badge tone={CAUSE_LOOKS[cause!.kind][1]}>{CAUSE_LOOKS[cause!.kind][0]}</Badge> {cause!.text}
              </>
            ),
          },
          {
            header: "Likely passengers",
            kind: "figure",
            cell: ({ likelyPassengers }) => figure(likelyPassengers),
          },
          { header: "To gain, at most", kind: "figure", cell: describeGain },
          {
            header: "Action",
            kind: "actions",
            cell: (item) => <ButtonLink href={actionOf(item)[1]}>{actionOf(item)[0]}</ButtonLink>,
          },
        ]}
      />
      {(items.length > FIRST_FEW || others > 0) && (
        <div className="toolbar -mt-2 items-center">
          {!isWhole && items.length > FIRST_FEW && (
            <Button variant="quiet" onClick={() => setWhole(true)}>
              Show {items.length - FIRST_FEW} more
            </Button>
          )}
          {others > 0 && (
            <span className="caption">
              {counted(others, "other departure is", "other departures are")} busy or on sale, but not
              examined here. The grid below has them all.
            </span>
          )}
        </div>
      )}
    </>
  );
}
