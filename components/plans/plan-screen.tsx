"use client";
import { Armchair, Ban, GitCompare, Pencil, Printer } from "lucide-react";
import type { ReactNode } from "react";
import { describeCuts } from "@/lib/rail/controls/describe-cuts";
import { IN_HINDSIGHT } from "@/lib/rail/policy/in-hindsight";
import { sourceSchema } from "@/lib/schemas/compare";
import type { FeedEvent } from "@/lib/schemas/results/feed";
import { addressOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { compareAddress } from "../compare/view";
import { ExportButton } from "../exports/export-button";
import { day, moment, seatRange } from "../format";
import { UnseatedNotice } from "../seats/unseated-notice";
import { departureAddress } from "../today/departure-address";
import { Button, ButtonLink } from "../ui/button";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";
import { RemoveButton } from "../ui/remove-button";
import { Screen } from "../ui/screen";
import type { Plan } from "./plan";
import { PlanBrief } from "./plan-brief";
import { PlanMatrix } from "./plan-matrix";
import { describeChanges, PlanBadges, planSubject } from "./plan-status";
import { PublishButton } from "./publish-button";

const ENDINGS: Partial<Record<FeedEvent, string>> = {
  withdrawn: "it was withdrawn",
  cancelled: "its date was cancelled",
  deleted: "its train or class was deleted",
};

function editAddress({ id, version, status, trainId, className, source, rule, comparison }: Plan): string {
  return compareAddress({
    trainId: trainId!,
    class: className,
    ...sourceSchema.parse(source),
    rules: [rule],
    asSet: "all",
    settings: comparison.settings,
    ...(status === "draft" && { plan: id, version }),
  });
}

export function PlanScreen({ id }: { id: number }): ReactNode {
  return (
    <Loaded query={useQuery("getPlan", { id })}>
      {(plan) => (
        <Screen
          title={
            <>
              {planSubject(plan)} <PlanBadges status={plan.status} />
            </>
          }
          about={`Plan ${id}: ${plan.name}`}
          actions={
            <>
              <Button icon={Printer} onClick={() => print()}>
                Print
              </Button>
              {plan.trainId && plan.date && !plan.hasLeft && (
                <ButtonLink href={departureAddress({ ...plan, trainId: plan.trainId, date: plan.date })}>
                  Departure
                </ButtonLink>
              )}
              {plan.seating && (
                <ButtonLink icon={Armchair} href={`/plans/${id}/seats`}>
                  Seat chart
                </ButtonLink>
              )}
              {plan.inForce !== null && plan.inForce !== id && (
                <ButtonLink icon={GitCompare} href={`/plans/${id}/difference?from=${plan.inForce}`}>
                  Against the plan in force
                </ButtonLink>
              )}
              {plan.trainId && (
                <ButtonLink icon={Pencil} href={editAddress(plan)}>
                  {plan.status === "draft" ? "Edit" : "Plan again"}
                </ButtonLink>
              )}
              <ExportButton
                usual={() => addressOf("exportPlans", { ids: [id] })}
                subjects={[
                  {
                    name: `Plan ${id}`,
                    address: (format) => addressOf("exportPlans", { ids: [id], ...format }),
                  },
                ]}
              />
              {plan.status === "published" && !plan.isFinal && (
                <RemoveButton
                  operation="withdrawPlan"
                  id={id}
                  needs="approver"
                  icon={Ban}
                  verb="Withdraw"
                  text="Withdraw"
                  subject={`plan ${id}`}
                />
              )}
              {plan.status !== "published" && plan.trainId && !plan.isFinal && <PublishButton plan={plan} />}
            </>
          }
        >
          {plan.ending && (
            <Notice tone="plain">
              This plan left force on {moment(plan.ending.at)}, when {ENDINGS[plan.ending.event]}.
            </Notice>
          )}
          {plan.hasLeft && (
            <Notice tone="plain">
              This train has left. {plan.isFinal ? "What it had in force stays as it was." : IN_HINDSIGHT}
            </Notice>
          )}
          {plan.fault && plan.status === "draft" && !plan.isFinal && (
            <Notice tone="bad">This plan cannot be published: {plan.fault}.</Notice>
          )}
          <OnSaleNotice {...plan} />
          {plan.changedInputs.length > 0 && !(plan.fault && plan.status === "draft") && (
            <Notice tone="warn">
              This plan is stale: {describeChanges(plan.changedInputs)} since it was made. It keeps the
              figures that it was made from.
            </Notice>
          )}
          {!plan.reproduces && (
            <Notice tone="warn">
              The rule would now give other seats from the same inputs. The stored ones are shown, and still
              hold.
            </Notice>
          )}
          <UnseatedNotice sentences={plan.seating?.unseated} />
          <PlanBrief plan={plan} />
          <PlanMatrix plan={plan} />
        </Screen>
      )}
    </Loaded>
  );
}

function OnSaleNotice({ onSale, hasLeft }: Plan): ReactNode {
  if (!onSale) return null;
  const { cuts, seatsOnSale, lapseDate } = onSale;
  if (cuts.length > 0)
    return (
      <Notice tone="warn">
        {describeCuts(cuts)} Seats on sale: {seatRange(seatsOnSale)}. This page shows the plan as it was made,
        and its export what {hasLeft ? "was" : "is"} on sale.
      </Notice>
    );
  return (
    lapseDate &&
    !hasLeft && (
      <Notice tone="plain">
        Its ceilings lapse on {day(lapseDate)}, unless it is planned again by then.
      </Notice>
    )
  );
}
