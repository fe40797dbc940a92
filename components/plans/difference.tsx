import { useState, type ReactNode } from "react";
import { unique } from "@/lib/collections";
import { salesChange, type TicketControl } from "@/lib/rail/score/quota-difference";
import { counted, listed } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { figure, money, moneyChange, signed } from "../format";
import { Figures } from "../ui/figures";
import { Pager } from "../ui/listing";
import { Reason } from "../ui/reason";
import { Table } from "../ui/table";
import { TextLink } from "../ui/text-link";
import { controlLabel } from "./describe-control";
import { planSubject } from "./plan-status";

const PAGE_SIZE = 100;

const INPUT_NAMES: Record<string, string> = { variance: "demand", sold: "bookings" };

export function Change({ by }: { by: number }): ReactNode {
  return <span className={by > 0 ? "text-good" : by < 0 ? "text-bad" : ""}>{signed(by)}</span>;
}

export function Difference({
  difference: { before, after, differentInputs, changes, unchanged },
}: {
  difference: OutputOf<"getPlanDifference">;
}): ReactNode {
  const [page, setPage] = useState(1);
  const count = (
    label: string,
    key: "passengers" | "turnedAway",
  ): { label: string; value: string; note: string } => ({
    label,
    value: signed(after[key] - before[key]),
    note: `${figure(before[key])} → ${figure(after[key])}`,
  });
  const link = (plan: typeof before): ReactNode => (
    <>
      <TextLink href={`/plans/${plan.id}`}>plan {plan.id}</TextLink> ({plan.name}
      {planSubject(before) !== planSubject(after) && `; ${planSubject(plan)}`})
    </>
  );
  const control = (side: TicketControl | null): string => (side ? controlLabel(side) : "not sold");
  return (
    <>
      <p className="wrap-anywhere">
        From {link(before)} to {link(after)}.{" "}
        {differentInputs.length > 0
          ? `They differ in ${listed(unique(differentInputs.map((input) => INPUT_NAMES[input] ?? input)))}.`
          : "They have the same inputs."}
      </p>
      <Figures
        items={[
          {
            label: "Station pairs changed",
            value: figure(changes.length),
            note: `${counted(unchanged, "stays", "stay")} the same`,
          },
          count("Passengers", "passengers"),
          count("Refused", "turnedAway"),
          before.revenue !== null &&
            after.revenue !== null && {
              label: "Revenue",
              value: moneyChange(after.revenue, before.revenue),
              note: `${money(before.revenue)} → ${money(after.revenue)}`,
            },
        ]}
      />
      {changes.length > 0 && (
        <Table
          label="Changed quotas, largest first"
          className="max-h-[45vh]"
          rows={changes.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)}
          columns={[
            {
              header: "Station pair",
              cell: ({ name, reason, arithmetic }) => (
                <>
                  {name}
                  {reason && (
                    <div className="caption max-w-xl">
                      <Reason arithmetic={arithmetic}>{reason}</Reason>
                    </div>
                  )}
                </>
              ),
            },
            { header: "Before", cell: ({ controls }) => control(controls.before) },
            { header: "After", cell: ({ controls }) => control(controls.after) },
            {
              header: "Sells",
              kind: "figure",
              cell: ({ controls }) =>
                `${figure(controls.before?.served ?? 0)} → ${figure(controls.after?.served ?? 0)}`,
            },
            {
              header: "Passengers",
              kind: "figure",
              cell: ({ controls }) => <Change by={salesChange(controls)} />,
            },
          ]}
        />
      )}
      <Pager page={page} pageSize={PAGE_SIZE} total={changes.length} onChange={setPage} />
    </>
  );
}
