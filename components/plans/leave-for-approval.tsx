import { Send } from "lucide-react";
import type { ReactNode } from "react";
import { ButtonLink } from "../ui/button";
import { DialogButton } from "../ui/dialog";
import { Input } from "../ui/field";

export const WAITS_FOR_APPROVAL =
  "An approver other than you must publish this. It waits on Today, and nothing goes on sale until then.";

/** Takes the place of Publish for someone who may not. A draft is on Today from the moment that it is saved, so this has only to say so. */
export function LeaveForApproval(): ReactNode {
  return (
    <DialogButton
      variant="primary"
      needs="planner"
      icon={Send}
      text="Leave for approval"
      title="It waits for approval"
    >
      {() => (
        <>
          <p>{WAITS_FOR_APPROVAL}</p>
          <Input
            label="A link to send them"
            readOnly
            value={location.href}
            onFocus={({ target }) => target.select()}
          />
          <ButtonLink variant="primary" className="self-end" href="/">
            Go to Today
          </ButtonLink>
        </>
      )}
    </DialogButton>
  );
}
