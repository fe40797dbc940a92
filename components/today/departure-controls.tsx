import type { ReactNode } from "react";
import { describeCuts } from "@/lib/rail/controls/describe-cuts";
import { capitalised, counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { day, figure, moment } from "../format";
import { Card } from "../ui/card";
import { Table } from "../ui/table";
import { TextLink } from "../ui/text-link";

type Detail = OutputOf<"getDeparture">;

export function ControlsInForce({ planId, controls, cuts, lapseDate }: Detail): ReactNode {
  type Row = Detail["controls"][number];
  return (
    <Card
      title="Controls in force"
      about={
        planId ? (
          <>
            <TextLink href={`/plans/${planId}`}>Plan {planId}</TextLink>.{" "}
            {controls.length > 0
              ? "Station pairs that are not listed sell first come."
              : "It keeps no seats and has no ceilings, so seats sell first come."}
            {cuts.length > 0 && ` ${describeCuts(cuts)}`}
            {lapseDate &&
              !cuts.includes("lapsed") &&
              ` Its ceilings lapse on ${day(lapseDate)}, unless it is planned again.`}
          </>
        ) : (
          "There is no plan, so seats sell first come, first served."
        )
      }
    >
      {controls.length > 0 && (
        <Table<Row>
          label="Controls in force"
          rows={controls}
          className="max-h-96"
          columns={[
            { header: "Station pair", sortBy: ({ name }) => name, cell: ({ name }) => name },
            { header: "Sold", kind: "figure", sortBy: ({ sold }) => sold, cell: ({ sold }) => figure(sold) },
            {
              header: "Demand",
              kind: "figure",
              sortBy: ({ demand }) => demand,
              cell: ({ demand }) => figure(demand),
            },
            {
              header: "Quota",
              kind: "figure",
              sortBy: ({ quota }) => quota,
              cell: ({ quota, sold }) => (quota > sold ? figure(quota) : "–"),
            },
            {
              header: "Ceiling",
              kind: "figure",
              sortBy: ({ ceiling }) => ceiling,
              cell: ({ ceiling }) => figure(ceiling),
            },
          ]}
        />
      )}
    </Card>
  );
}

export function ControlHistory({ history }: Detail): ReactNode {
  return (
    <Card title="History" about={history.length === 0 && "Nothing has been published for it."}>
      {history.length > 0 && (
        <Table
          label="History of the controls"
          rows={history}
          className="max-h-96"
          columns={[
            { header: "When", cell: ({ at }) => <span className="whitespace-nowrap">{moment(at)}</span> },
            {
              header: "What",
              cell: ({ event, planId, replacedId, name, cuts }) => (
                <>
                  {event !== "published" || planId !== replacedId
                    ? capitalised(event)
                    : cuts.includes("lapsed")
                      ? "Ceilings lapsed"
                      : cuts.length > 0
                        ? "Cut to fit"
                        : "Whole again"}
                  :{" "}
                  <TextLink className="wrap-anywhere" href={`/plans/${planId}`}>
                    {name}
                  </TextLink>
                </>
              ),
            },
            {
              header: "Change",
              cell: ({ event, planId, replacedId, seatsMoved }) =>
                event === "published" &&
                replacedId &&
                replacedId !== planId && (
                  <TextLink href={`/plans/${planId}/difference?from=${replacedId}`}>
                    {seatsMoved === null ? "See why" : `${counted(seatsMoved, "seat")} moved`}
                  </TextLink>
                ),
            },
          ]}
        />
      )}
    </Card>
  );
}
