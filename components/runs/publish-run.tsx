import type { ReactNode } from "react";
import { counted } from "@/lib/text";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { refreshAll } from "../api/use-query";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { ReviewWarnings, type Review } from "./run-review";

export function PublishRun({
  id,
  review,
  close,
}: {
  id: number;
  review: Review;
  close: () => void;
}): ReactNode {
  const publish = useAction(
    () => call("publishRun", { id, overtaken: review.overtaken }).finally(refreshAll),
    { refresh: false, onDone: close },
  );
  return (
    <>
      <ReviewWarnings id={id} review={review} />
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
