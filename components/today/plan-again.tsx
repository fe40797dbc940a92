import { useEffect, useState, type ReactNode } from "react";
import { policySettings, termsOf } from "@/lib/schemas/plan-settings";
import { call, type OutputOf } from "../api/client";
import { useAction } from "../api/use-action";
import { refreshAll, useQuery } from "../api/use-query";
import { PublishReview } from "../plans/publish-button";
import { describePolicy } from "../policies/describe-policy";
import { WaySelect, type Way } from "../policies/way-select";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";

type Detail = OutputOf<"getDeparture">;

/** Deletes the draft that it holds when the dialog closes, even one that is saved only after that. */
function draftHolder(): { open: () => () => void; hold: (id: number) => void; release: () => void } {
  let [isOpen, draftId]: [boolean, number | undefined] = [false, undefined];
  function discard(): void {
    // It fails only if the draft has gone or been published meanwhile.
    if (draftId && !isOpen) void call("deletePlan", { id: draftId }).then(refreshAll, () => {});
  }
  return {
    open() {
      isOpen = true;
      return () => {
        isOpen = false;
        discard();
      };
    },
    hold(id) {
      draftId = id;
      discard();
    },
    release: () => void (draftId = undefined),
  };
}

/** The preview is a draft, so that what is published is just what was seen. It goes when the dialog closes, unless it is published or kept. */
export function PlanAgain({ departure, close }: { departure: Detail; close: () => void }): ReactNode {
  const { trainId, className, date, policy } = departure;
  const [way, setWay] = useState<Way>();
  const { rule, settings } = way
    ? policySettings({ ...way.policy, limits: termsOf(policy.settings).limits })
    : policy;
  const [draftId, setDraftId] = useState<number>();
  const [held] = useState(draftHolder);
  useEffect(() => held.open(), [held]);
  const preview = useAction(
    async () => {
      const { id } = await call("createPlan", { trainId, class: className, date, rule, settings });
      held.hold(id);
      setDraftId(id);
    },
    { refresh: false },
  );
  const keep = useAction(() => Promise.resolve(held.release()), { onDone: close });
  const draft = useQuery("getPlan", draftId ? { id: draftId } : null);

  if (draftId) {
    return (
      <>
        <Notice
          tone="plain"
          actions={
            draft.data?.needsApprover === false && (
              <Button onClick={() => void keep.run()}>Keep as a draft</Button>
            )
          }
        >
          Nothing changes until this is published. Cancel throws it away.
        </Notice>
        <Loaded query={draft}>
          {(plan) => <PublishReview plan={plan} close={close} onKept={held.release} />}
        </Loaded>
      </>
    );
  }
  return (
    <>
      <WaySelect
        label="Policy"
        instead={`${policy.name} (its own)`}
        value={way?.name}
        onChange={setWay}
        hint={describePolicy(departure.stops, settings, date)}
      />
      <DialogFooter error={preview.error} onCancel={close}>
        <Button variant="primary" isBusy={preview.isBusy} onClick={() => void preview.run()}>
          Preview
        </Button>
      </DialogFooter>
    </>
  );
}
