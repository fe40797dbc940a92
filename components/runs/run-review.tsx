import type { ReactNode } from "react";
import { capitalised, counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { compareAddress } from "../compare/view";
import { day, figure, money, moneyChange, signed } from "../format";
import { Change } from "../plans/difference";
import { planSubject } from "../plans/plan-status";
import { Card } from "../ui/card";
import { Figures } from "../ui/figures";
import { Notice } from "../ui/notice";
import { Table } from "../ui/table";
import { TextLink } from "../ui/text-link";
import { RunTrains, RunWarnings } from "./run-trains";

export type Review = NonNullable<OutputOf<"getRun">["review"]>;

export function ReviewWarnings({
  id,
  review: { overtaken, totals },
}: {
  id: number;
  review: Review;
}): ReactNode {
  return (
    <>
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

export function RunReview({ id, review }: { id: number; review: Review }): ReactNode {
  const { totals, changes, faults } = review;
  const against = (change: string): string | false =>
    totals.replacing > 0 && `${change} where it replaces a plan`;
  return (
    <>
      <ReviewWarnings id={id} review={review} />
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
          { label: "Refused", value: figure(totals.turnedAway), note: "on paper" },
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
      <Card title="Largest changes" about="Each train’s largest change from the plan in force.">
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
