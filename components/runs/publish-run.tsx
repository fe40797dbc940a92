import { Send } from "lucide-react";
import type { ReactNode } from "react";
import { counted } from "@/lib/text";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { refreshAll } from "../api/use-query";
import { LeaveForApproval } from "../plans/leave-for-approval";
import { Button } from "../ui/button";
import { DialogButton, DialogFooter } from "../ui/dialog";
import { ReviewWarnings, type Review } from "./run-review";

function describePublishing({
  plans,
  first,
  changed,
  renewed,
  past,
  passedOver,
}: Review["publishing"]): string {
  const sentences = [
    first > 0 && `${counted(first, "departure")} with no plan will get one.`,
    changed > 0 && `${counted(changed, "departure")} will get other quotas or ceilings than now.`,
    plans > first + changed &&
      `${counted(plans - first - changed, "departure")} will get a new plan that moves no seat.`,
    renewed > 0 &&
      `${counted(renewed, "plan in force suits", "plans in force suit")} the newer bookings, so the ceilings will last longer.`,
    past > 0 &&
      `${counted(past, "of them has", "of them have")} left already, so ${past === 1 ? "its plan is" : "their plans are"} only a record.`,
    passedOver > 0 &&
      `${counted(passedOver, "draft is", "drafts are")} passed over, since the train has left or does not run.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

export function PublishRunButton({
  id,
  review,
  text,
}: {
  id: number;
  review: Review;
  text: string;
}): ReactNode {
  const { plans, renewed } = review.publishing;
  return review.needsApprover ? (
    <LeaveForApproval />
  ) : (
    <DialogButton
      variant="primary"
      icon={Send}
      text={text}
      title={`Publish ${counted(plans || renewed, "plan")}?`}
    >
      {(close) => <PublishRun id={id} review={review} close={close} />}
    </DialogButton>
  );
}

function PublishRun({ id, review, close }: { id: number; review: Review; close: () => void }): ReactNode {
  const publish = useAction(
    () => call("publishRun", { id, overtaken: review.overtaken }).finally(refreshAll),
    { refresh: false, onDone: close },
  );
  return (
    <>
      <ReviewWarnings id={id} review={review} />
      <p>
        {review.publishing.plans > 0 && "They come into force together. "}
        {describePublishing(review.publishing)}
        {review.faults.length > 0 && " The trains that could not be planned keep the plans that they have."}
      </p>
      <DialogFooter error={publish.error} onCancel={close}>
        <Button
          variant="primary"
          isBusy={publish.isBusy}
          disabled={review.publishing.plans + review.publishing.renewed === 0}
          onClick={() => publish.run()}
        >
          Publish plans
        </Button>
      </DialogFooter>
    </>
  );
}
