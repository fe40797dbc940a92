import { Trash2, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import type { Role } from "@/lib/schemas/roles";
import type { InputOf } from "../api/client";
import { ConfirmEdit, type Confirmable } from "../edits/confirm-edit";
import { DialogButton } from "./dialog";

interface Props {
  operation: Confirmable;
  id: number | string;
  /** Such as "train G03". */
  subject: string;
  verb?: string;
  needs?: Role;
  icon?: LucideIcon;
  /** Without it, the button shows only its icon. */
  text?: string;
  onRemoved?: () => void;
}

/** Asks first, and says what else would go. */
export function RemoveButton({
  operation,
  id,
  subject,
  verb = "Delete",
  icon = Trash2,
  needs = "planner",
  text,
  onRemoved,
}: Props): ReactNode {
  const action = `${verb} ${subject}`;
  return (
    <DialogButton
      needs={needs}
      icon={icon}
      text={text}
      label={text ? undefined : action}
      title={`${action}?`}
    >
      {(close) => (
        <ConfirmEdit
          {...{ operation, verb, close }}
          input={{ id } as InputOf<Confirmable>}
          onDone={onRemoved}
        />
      )}
    </DialogButton>
  );
}
