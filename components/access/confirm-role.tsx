import { useEffect, useRef, type ReactNode } from "react";
import type { Role } from "@/lib/schemas/roles";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { EffectList } from "../edits/confirm-edit";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { Notice } from "../ui/notice";

export interface RoleChange {
  id: string;
  email: string;
  role: Role;
  effects: string[];
}

/** Asks before a change of role that also changes the person's API keys or schedules. */
export function ConfirmRole({ change, close }: { change: RoleChange; close: () => void }): ReactNode {
  const { id, email, role, effects } = change;
  const confirm = useAction(() => call("changeRole", { id, role }), { onDone: close });
  // In a long list of people, the question would be out of sight.
  const question = useRef<HTMLDivElement>(null);
  useEffect(() => question.current?.focus(), []);
  return (
    <Notice tone="warn">
      <div ref={question} tabIndex={-1} className="stack gap-2 outline-none">
        <p className="font-medium">
          Give {email} the role {role}?
        </p>
        <EffectList effects={effects} />
        <DialogFooter error={confirm.error} onCancel={close}>
          <Button variant="primary" isBusy={confirm.isBusy} onClick={() => confirm.run()}>
            Change role
          </Button>
        </DialogFooter>
      </div>
    </Notice>
  );
}
