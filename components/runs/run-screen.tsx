"use client";
import { Send, Undo2, X } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState, type ReactNode } from "react";
import { capitalised, counted } from "@/lib/text";
import { addressOf, call, type OutputOf } from "../api/client";
import { useAction } from "../api/use-action";
import { refreshAll, useQuery } from "../api/use-query";
import { compareAddress } from "../compare/view";
import { ExportButton } from "../exports/export-button";
import { day, dayRange, figure, money, moneyChange, signed } from "../format";
import { Change } from "../plans/difference";
import { planSubject } from "../plans/plan-status";
import { Button, ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { DialogButton, DialogFooter } from "../ui/dialog";
import { Figures } from "../ui/figures";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";
import { Progress } from "../ui/progress";
import { RemoveButton } from "../ui/remove-button";
import { Screen } from "../ui/screen";
import { Table } from "../ui/table";
import { TextLink } from "../ui/text-link";
import { describeRunPolicy } from "./policy-fields";
import { RunTrains, RunWarnings } from "./run-trains";
import { RunBadge } from "./runs-screen";

type Review = NonNullable<OutputOf<"getRun">["review"]>;

const POLL_MS = 700;

export function RunScreen({ id }: { id: number }): ReactNode {
  const router = useRouter();
  const [isGone, setGone] = useState(false);
  function leave(): void {
    setGone(true);
    router.replace("/runs");
  }
  return (
    <Loaded
      query={useQuery("getRun", isGone ? null : { id }, {
        pollMs: ({ status }) => (status === "running" ? POLL_MS : 0),
      })}
    >
      {({ review, ...run }) => (
        <Screen
          title={
            <>
              Run {id}: {run.name} <RunBadge {...run} />
            </>
          }
          about={`${dayRange(run.request.from, run.request.to)}. ${describeRunPolicy(run.request)}. Started by ${run.by}.`}
          actions={
            <>
              {run.status === "published" && review!.totals.plans > review!.totals.unchanged && (
                <RemoveButton
                  operation="rollBackRun"
                  id={id}
                  needs="approver"
                  icon={Undo2}
                  verb="Roll back"
                  text="Roll back"
                  subject="this run"
                />
              )}
              {(run.status === "running" || run.status === "ready") && (
                <RemoveButton
                  operation="deleteRun"
                  id={id}
                  subject="this run"
                  onRemoved={leave}
                  {...(review
                    ? { verb: "Discard", text: "Discard" }
                    : { verb: "Stop", text: "Cancel run", icon: X })}
                />
              )}
              {review && review.totals.plans > 0 && (
                <>
                  <ButtonLink href={`/plans?runId=${id}`}>See its plans</ButtonLink>
                  <ExportButton
                    subjects={[
                      {
                        name: `All ${counted(review.totals.plans, "plan")} of this run`,
                        address: (format) => addressOf("exportPlans", { runId: id, ...format }),
                      },
                    ]}
                  />
                  {run.status === "ready" && review.totals.plans > review.totals.unchanged && (
                    <DialogButton
                      variant="primary"
                      needs="approver"
                      icon={Send}
                      text="Publish all"
                      title={`Publish ${counted(review.totals.plans - review.totals.unchanged, "plan")}?`}
                    >
                      {(close) => <Publishing id={id} review={review} close={close} />}
                    </DialogButton>
                  )}
                </>
              )}
            </>
          }
        >
          {run.waiting > 0 && (
            <Notice
              tone="warn"
              actions={
                <>
                  <RemoveButton
                    operation="deleteRun"
                    id={id}
                    subject="the plans that wait"
                    verb="Discard"
                    text="Discard them"
                  />
                  <DialogButton
                    variant="primary"
                    needs="approver"
                    icon={Send}
                    text="Publish them"
                    title={`Publish ${counted(run.waiting, "plan")}?`}
                  >
                    {(close) => (
                      <Publishing
                        id={id}
                        review={{ ...review!, totals: { ...review!.totals, changed: run.waiting } }}
                        close={close}
                      />
                    )}
                  </DialogButton>
                </>
              }
            >
              {counted(run.waiting, "plan moves", "plans move")} more than{" "}
              {counted(run.request.reviewAbove!, "seat")}, and {run.waiting === 1 ? "waits" : "wait"} for
              review. Any others are in force.
            </Notice>
          )}
          {run.note && <Notice tone="warn">It was not published by itself: {run.note}</Notice>}
          {run.isPruned && (
            <Notice>
              Some of this run&apos;s plans, or of those that they replaced, have been pruned. Its figures
              count only the plans that are left.
            </Notice>
          )}
          {review ? (
            <Outcome id={id} review={review} />
          ) : (
            <Card about="You can leave this page. The run goes on." title="Planning">
              <Progress label="Planning" share={run.progress} secondsLeft={run.secondsLeft} />
            </Card>
          )}
        </Screen>
      )}
    </Loaded>
  );
}

function Warnings({ id, review: { overtaken, totals } }: { id: number; review: Review }): ReactNode {
  return (
    <>
      {" "}
      <RunWarnings id={id} />
      {overtaken > 0 && (
        <Notice tone="warn">
          Since this run was made, other plans have been published for {counted(overtaken, "departure")} in
          it. Publishing replaces those too.
        </Notice>
      )}
      {totals.outdated > 0 && (
        <Notice tone="warn">
          The data behind {counted(totals.outdated, "draft")} has been edited since they were made.
        </Notice>
      )}
    </>
  );
}

function Outcome({ id, review }: { id: number; review: Review }): ReactNode {
  const { totals, changes, faults } = review;
  const against = (change: string): string | false =>
    totals.replacing > 0 && `${change} where it replaces a plan`;
  return (
    <>
      <Warnings id={id} review={review} />
      {totals.unchanged > 0 && (
        <Notice>
          {totals.unchanged === totals.plans
            ? "Every plan of this run is already in force, so there is nothing to publish."
            : `${counted(totals.unchanged, "plan is", "plans are")} already in force, and will not be published again.`}
        </Notice>
      )}
      <Figures
        items={[
          { label: "Plans", value: figure(totals.plans), note: `for ${counted(totals.trains, "train")}` },
          {
            label: "Passengers",
            value: figure(totals.passengers),
            note: against(signed(totals.passengerChange)),
          },
          { label: "Turned away", value: figure(totals.turnedAway), note: "on paper" },
          {
            label: "Revenue",
            value: money(totals.revenue),
            note: [
              totals.priced > 0 &&
                totals.priced < totals.plans &&
                `of ${counted(totals.priced, "plan")} with fares`,
              totals.revenueChange !== null && against(moneyChange(totals.revenueChange, "0")),
            ]
              .filter(Boolean)
              .join("; "),
          },
          {
            label: "Changed plans",
            value: figure(totals.changed),
            note: `${figure(totals.plans - totals.replacing)} new, ${figure(totals.replacing - totals.changed)} the same`,
          },
        ]}
      />
      {faults.length > 0 && (
        <Card title="Could not be planned" about="The other trains and dates are not affected.">
          <Table
            label="Trains that could not be planned"
            className="max-h-80"
            rows={faults}
            columns={[
              {
                header: "Train",
                cell: ({ trainId, trainName, className, date }) => (
                  <TextLink
                    href={compareAddress({ trainId, class: className || undefined, date })}
                  >{`${trainName} ${className}`}</TextLink>
                ),
              },
              {
                header: "Dates",
                cell: ({ date, days }) =>
                  `${days > 0 ? `${counted(days, "date")} from` : "From"} ${day(date)}`,
              },
              { header: "Why", cell: ({ message }) => capitalised(message) },
            ]}
          />
        </Card>
      )}
      {totals.plans > 0 && <RunTrains id={id} />}
      <Card
        title="Largest changes"
        about="Each train and class on the date that changes most, against the plan that was in force when the run was made."
      >
        {changes.length === 0 ? (
          <p className="text-soft">
            {totals.replacing === 0
              ? "No plan was in force for these trains and dates."
              : "No quota changes."}
          </p>
        ) : (
          <Table
            label="Largest changes"
            rows={changes}
            columns={[
              {
                header: "Departure",
                cell: (change) => (
                  <TextLink href={`/plans/${change.id}/difference?from=${change.comparedWithId}`}>
                    {planSubject(change)}
                  </TextLink>
                ),
              },
              {
                header: "Seats moved",
                kind: "figure",
                cell: ({ seatsMoved }) => figure(seatsMoved),
              },
              {
                header: "Passengers",
                kind: "figure",
                cell: ({ passengerChange }) => <Change by={passengerChange} />,
              },
              { header: "Dates that change", kind: "figure", cell: ({ dates }) => figure(dates) },
            ]}
          />
        )}
      </Card>
    </>
  );
}

function Publishing({ id, review, close }: { id: number; review: Review; close: () => void }): ReactNode {
  const publish = useAction(
    () => call("publishRun", { id, overtaken: review.overtaken }).finally(refreshAll),
    { refresh: false, onDone: close },
  );
  return (
    <>
      <Warnings id={id} review={review} />
      <p>
        They come into force together, and {counted(review.totals.changed, "departure")} will get other quotas
        than now.
        {review.faults.length > 0 && " The trains that could not be planned keep the plans that they have."}
      </p>
      <DialogFooter error={publish.error} onCancel={close}>
        <Button variant="primary" isBusy={publish.isBusy} onClick={() => publish.run()}>
          Publish plans
        </Button>
      </DialogFooter>
    </>
  );
}
