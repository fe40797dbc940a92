import { Trash2, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import type { z } from "zod";
import type { EndpointName } from "@/lib/api/endpoints";
import type { removalResult } from "@/lib/schemas/results/common";
import type { Role } from "@/lib/schemas/roles";
import { call, type InputOf, type OutputOf } from "../api/client";
import { useAction } from "../api/use-action";
import { useQuery } from "../api/use-query";
import { Button } from "./button";
import { DialogButton, DialogFooter } from "./dialog";
import { Loaded } from "./loaded";

type Remover = {
  [Name in EndpointName]: OutputOf<Name> extends z.output<typeof removalResult> ? Name : never;
}[EndpointName];

interface Props {
  operation: Remover;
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
  verb = "Delete",
  icon = Trash2,
  needs = "planner",
  text,
  ...removal
}: Props): ReactNode {
  const action = `${verb} ${removal.subject}`;
  return (
    <DialogButton
      needs={needs}
      icon={icon}
      text={text}
      label={text ? undefined : action}
      title={`${action}?`}
    >
      {(close) => <Confirmation {...removal} verb={verb} close={close} />}
    </DialogButton>
  );
}

function Confirmation({ operation, id, verb, close, onRemoved }: Props & { close: () => void }): ReactNode {
  const input = (dryRun: boolean): InputOf<Remover> => ({ id, dryRun }) as InputOf<Remover>;
  const remove = useAction(() => call(operation, input(false)).then(close).then(onRemoved));
  const trial = useQuery(operation, remove.isBusy ? null : input(true), { keepPreviousData: true });
  return (
    <>
      <Loaded query={trial}>
        {({ effects }) => (
          <ul className="list-disc space-y-1 pl-5">
            {(effects.length > 0 ? effects : ["Nothing else depends on it."]).map((effect) => (
              <li key={effect}>{effect}</li>
            ))}
          </ul>
        )}
      </Loaded>
      <DialogFooter error={remove.error} onCancel={close}>
        <Button
          variant="danger"
          disabled={!trial.data || Boolean(trial.error)}
          isBusy={remove.isBusy}
          onClick={() => remove.run()}
        >
          {verb}
        </Button>
      </DialogFooter>
    </>
  );
}
