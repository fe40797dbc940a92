import { useState, type ReactNode } from "react";
import { ConfirmEdit } from "../edits/confirm-edit";
import { Picker } from "../ui/picker";

export function MergeForm({ id, close }: { id: string; close: () => void }): ReactNode {
  const [into, setInto] = useState<{ id: string; name: string }>();
  return (
    <>
      <Picker
        operation="listStations"
        label="The station that stays"
        hint="For one station that has come in under two names."
        chosen={into?.name}
        onChange={(chosen, name) => setInto({ id: chosen, name })}
      />
      <ConfirmEdit
        operation="mergeStation"
        input={into ? { id, into: into.id } : null}
        verb="Merge"
        close={close}
      />
    </>
  );
}
