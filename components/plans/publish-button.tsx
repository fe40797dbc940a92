import { Send, Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import { counted } from "@/lib/text";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { refreshAll, useQuery } from "../api/use-query";
import { AgainstFirstCome } from "../policies/against-first-come";
import { UnseatedNotice } from "../seats/unseated-notice";
import { Button } from "../ui/button";
import { DialogButton, DialogFooter } from "../ui/dialog";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";
import { Difference } from "./difference";
import { LeaveForApproval, WAITS_FOR_APPROVAL } from "./leave-for-approval";
import type { Plan } from "./plan";
import { describeChanges, planSubject } from "./plan-status";

export function PublishButton({ plan }: { plan: Plan }): ReactNode {
  const isDraft = plan.status === "draft";
  if (isDraft && plan.needsApprover) return <LeaveForApproval />;
  return (
    <DialogButton
      variant="primary"
      needs="approver"
      wide={plan.inForce !== null}
      icon={isDraft ? Send : Undo2}
      text={isDraft ? "Publish" : plan.status === "withdrawn" ? "Publish again" : "Roll back to this plan"}
      title={`Publish for ${planSubject(plan)}?`}
    >
      {(close) => <PublishReview plan={plan} close={close} />}
    </DialogButton>
  );
}

export function PublishReview({
  plan: {
    id,
    version,
    inForce,
    changedInputs,
    quotas,
    ceilings,
    sold,
    fault,
    sales,
    comparison,
    seating,
    isOutrun,
    needsApprover,
  },
  close,
  onKept,
}: {
  plan: Plan;
  close: () => void;
  /** Called once it is published, or left for an approver. */
  onKept?: () => void;
}): ReactNode {
  const difference = useQuery(
    "getPlanDifference",
    inForce === null || inForce === id ? null : { id, from: inForce },
  );
  // After a refusal, the dialog shows what has changed meanwhile.
  const publish = useAction(
    () =>
      (needsApprover ? Promise.resolve() : call("publishPlan", { id, version, inForce }))
        .then(onKept)
        .finally(refreshAll),
    {
      refresh: false,
      onDone: close,
    },
  );
  return (
    <>
      {fault && <Notice tone="bad">This plan cannot be published: {fault}.</Notice>}
      {changedInputs.length > 0 && !fault && (
        <Notice tone="warn">This plan is stale: {describeChanges(changedInputs)} since it was made.</Notice>
      )}
      {isOutrun && !fault && (
        <Notice tone="warn">
          The sale has moved on since this plan was made, so only its limits would hold. Other seats would
          sell first come. Plan again to get quotas or ceilings.
        </Notice>
      )}
      <UnseatedNotice sentences={seating?.unseated} />
      {sales && comparison.variance && (
        <AgainstFirstCome stops={comparison.stops} own={sales.plans[0]!} firstCome={sales.firstCome} />
      )}
      {inForce === null ? (
        <p>
          No plan is in force yet. This one sets{" "}
          {counted(quotas.filter((quota, ticket) => quota > sold[ticket]!).length, "quota")} and{" "}
          {counted(ceilings.filter((ceiling) => ceiling !== null).length, "ceiling")}.
        </p>
      ) : (
        <Loaded query={difference}>{(data) => <Difference difference={data} />}</Loaded>
      )}
      <p className="text-soft">
        {needsApprover
          ? WAITS_FOR_APPROVAL
          : "A published plan never changes. To go back, withdraw it or publish an earlier plan again."}
      </p>
      <DialogFooter error={publish.error} onCancel={close}>
        <Button
          variant="primary"
          isBusy={publish.isBusy}
          disabled={fault !== null || (inForce !== null && !difference.data)}
          onClick={() => publish.run()}
        >
          {needsApprover ? "Leave for approval" : "Publish plan"}
        </Button>
      </DialogFooter>
    </>
  );
}
