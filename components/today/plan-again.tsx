import { useState, type ReactNode } from "react";
import { AIM_IDS, AIM_NAMES, chosenPolicy, type Aim } from "@/lib/rail/policy/aims";
import { NO_TERMS } from "@/lib/rail/policy/policy";
import { policySettings, termsOf } from "@/lib/schemas/plan-settings";
import { call, type OutputOf } from "../api/client";
import { useAction } from "../api/use-action";
import { useQuery } from "../api/use-query";
import { PublishReview } from "../plans/publish-button";
import { describePolicy } from "../policies/describe-policy";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { Select } from "../ui/field";
import { Loaded } from "../ui/loaded";
import { ErrorNotice, Notice } from "../ui/notice";
import { TextLink } from "../ui/text-link";

type Detail = OutputOf<"getDeparture">;

/** The preview is a draft, so that what is published is just what was seen. */
export function PlanAgain({ departure, close }: { departure: Detail; close: () => void }): ReactNode {
  const { trainId, className, date, policy } = departure;
  const [aim, setAim] = useState<Aim>();
  const [draftId, setDraftId] = useState<number>();
  const preview = useAction(async () => {
    const { rule, settings } = aim
      ? policySettings(chosenPolicy({ aim }, { ...NO_TERMS, limits: termsOf(policy.settings).limits }))
      : policy;
    setDraftId((await call("createPlan", { trainId, class: className, date, rule, settings })).id);
  });
  const discard = useAction(() => call("deletePlan", { id: draftId! }), { onDone: close });
  const draft = useQuery("getPlan", draftId && !discard.isBusy ? { id: draftId } : null);

  if (draftId) {
    return (
      <>
        <Notice
          tone="plain"
          actions={
            <Button isBusy={discard.isBusy} onClick={() => void discard.run()}>
              Discard it
            </Button>
          }
        >
          This is <TextLink href={`/plans/${draftId}`}>draft {draftId}</TextLink>. Nothing changes until it is
          published.
        </Notice>
        <ErrorNotice error={discard.error} />
        <Loaded query={draft}>{(plan) => <PublishReview plan={plan} close={close} />}</Loaded>
      </>
    );
  }
  return (
    <>
      <Select
        label="Policy"
        value={aim}
        onChange={setAim}
        hint={
          aim
            ? "It sells by ceilings, under the same limits."
            : describePolicy(departure.stops, policy.settings, date)
        }
        options={[
          [undefined, policy.name],
          ...AIM_IDS.filter((id) => AIM_NAMES[id] !== policy.name).map((id) => [id, AIM_NAMES[id]] as const),
        ]}
      />
      <DialogFooter error={preview.error} onCancel={close}>
        <Button variant="primary" isBusy={preview.isBusy} onClick={() => void preview.run()}>
          Preview
        </Button>
      </DialogFooter>
    </>
  );
}
