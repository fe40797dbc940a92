"use client";

import { Scale, RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { z } from "zod";
import { id, serviceDate, text } from "@/lib/schemas/common";
import { capitalised, counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { describeDemand } from "../compare/describe-source";
import { compareAddress } from "../compare/view";
import { day, figure, moment } from "../format";
import { planSubject } from "../plans/plan-status";
import { ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { DialogButton } from "../ui/dialog";
import { Empty } from "../ui/empty";
import { Figures } from "../ui/figures";
import { Loaded } from "../ui/loaded";
import { ErrorNotice, Notice } from "../ui/notice";
import { Screen } from "../ui/screen";
import { Table } from "../ui/table";
import { TextLink } from "../ui/text-link";
import { CAUSE_LOOKS, describeGain } from "./attention-list";
import { DepartureBuckets } from "./departure-buckets";
import { PaceChart, SeatsChart } from "./departure-charts";
import { PlanAgain } from "./plan-again";

type Detail = OutputOf<"getDeparture">;

const VIEW = z.object({ trainId: id.optional(), class: text.optional(), date: serviceDate.optional() });

export function DepartureScreen(): ReactNode {
  const [{ trainId, date, class: className }] = useUrlState(VIEW);
  const query = useQuery("getDeparture", trainId && date ? { trainId, date, class: className } : null);
  if (!trainId || !date)
    return <Empty title="Choose a departure" actions={<ButtonLink href="/">Go to Today</ButtonLink>} />;
  const compare = (
    <ButtonLink icon={Scale} href={compareAddress({ trainId, class: className, date })}>
      Compare rules
    </ButtonLink>
  );
  if (query.error)
    return (
      <Screen title={day(date)}>
        <ErrorNotice error={query.error} actions={compare} />
      </Screen>
    );

  return (
    <Loaded query={query}>
      {(departure) => (
        <Screen
          title={planSubject(departure)}
          about={`It leaves ${departure.daysBefore === 0 ? "today" : `in ${counted(departure.daysBefore, "day")}`}. Its demand is ${describeDemand(departure.source)}.`}
          actions={
            <>
              {compare}
              <DialogButton
                variant="primary"
                needs="planner"
                wide
                icon={RefreshCw}
                text={departure.planId ? "Plan again" : "Plan it"}
                title={`Plan ${planSubject(departure)}`}
              >
                {(close) => <PlanAgain departure={departure} close={close} />}
              </DialogButton>
            </>
          }
        >
          {departure.causes.length > 0 && (
            <Notice
              tone={CAUSE_LOOKS[departure.causes[0]!.kind][1]}
              actions={
                departure.draftId && (
                  <ButtonLink href={`/plans/${departure.draftId}`}>Review the draft</ButtonLink>
                )
              }
            >
              {departure.causes.map((cause) => cause.text).join(" ")}
            </Notice>
          )}
          <Figures
            items={[
              {
                label: "Sold",
                value: figure(departure.sold),
                note: departure.sold === null && "no bookings are loaded",
              },
              {
                label: "Likely passengers",
                value: figure(departure.likelyPassengers),
                note: departure.planId ? "under the plan in force" : "first come, first served",
              },
              {
                label: "Fewest free seats",
                value: figure(Math.min(...departure.segments.map(({ free }) => free))),
              },
              { label: "To gain, at most", value: describeGain(departure) },
            ]}
          />
          <div className="grid gap-4 lg:grid-cols-2">
            <Card title="Bookings" about="The range should hold four departures in five.">
              <PaceChart {...departure} />
            </Card>
            <Card title="Seats by segment">
              <SeatsChart {...departure} />
            </Card>
            {departure.buckets.length > 0 && <DepartureBuckets {...departure} />}
            <ControlsInForce {...departure} />
            <ControlHistory {...departure} />
          </div>
          {departure.notes.map((note) => (
            <Notice key={note} tone="plain">
              {note}
            </Notice>
          ))}
        </Screen>
      )}
    </Loaded>
  );
}

function ControlsInForce({ planId, controls }: Detail): ReactNode {
  type Row = Detail["controls"][number];
  return (
    <Card
      title="Controls in force"
      about={
        planId ? (
          <>
            <TextLink href={`/plans/${planId}`}>Plan {planId}</TextLink>.{" "}
            {controls.length > 0
              ? "Any ticket that is not listed sells freely."
              : "It keeps no seats and has no ceilings, so every ticket sells freely."}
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
            { header: "Ticket", sortBy: ({ name }) => name, cell: ({ name }) => name },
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

function ControlHistory({ history }: Detail): ReactNode {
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
              cell: ({ event, planId, name }) => (
                <>
                  {capitalised(event)}: <TextLink href={`/plans/${planId}`}>{name}</TextLink>
                </>
              ),
            },
            {
              header: "Change",
              cell: ({ event, planId, replacedId, seatsMoved }) =>
                event === "published" &&
                replacedId && (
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
