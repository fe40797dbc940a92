import type { ReactNode } from "react";
import type { EndpointName } from "@/lib/api/endpoints";
import type { Effects } from "@/lib/schemas/results/edits";
import { call, type InputOf, type OutputOf } from "../api/client";
import { useAction } from "../api/use-action";
import { useQuery, type Query } from "../api/use-query";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { Loaded } from "../ui/loaded";

/** The operations that can say what they would do. */
export type Confirmable = {
  [Name in EndpointName]: OutputOf<Name> extends { effects: string[] } ? Name : never;
}[EndpointName];

type Told = Pick<Effects, "effects"> & Partial<Effects>;

interface Props<Name extends Confirmable> {
  operation: Name;
  /** Null while a choice is still open. */
  input: InputOf<Name> | null;
  verb: string;
  /** For an act that is safe unless it loses something. */
  isGentle?: boolean;
  close: () => void;
  onDone?: () => void;
  /** Other buttons. */
  children?: ReactNode;
}

export function EffectList({ effects }: { effects: readonly string[] }): ReactNode {
  return (
    <ul className="list-disc space-y-1 pl-5">
      {effects.map((effect) => (
        <li key={effect}>{effect}</li>
      ))}
    </ul>
  );
}

export const isLoss = (losses: Effects["losses"] | undefined): boolean =>
  Object.values(losses ?? {}).some(Boolean);

/** A dialog's body: what an edit would do, and the button that does it. It is refused if it would lose more by then. */
export function ConfirmEdit<Name extends Confirmable>({
  operation,
  input,
  verb,
  isGentle,
  close,
  onDone,
  children,
}: Props<Name>): ReactNode {
  const confirm = useAction((acceptLosses: Told["losses"]) =>
    call(operation, { ...input, acceptLosses } as InputOf<Name>)
      .then(close)
      .then(onDone),
  );
  const trial = useQuery(operation, input && !confirm.isBusy ? { ...input, dryRun: true } : null, {
    keepPreviousData: true,
  }) as Query<Told>;
  const losses = trial.data?.losses;
  return (
    <>
      {input && (
        <Loaded query={trial}>
          {({ effects }) => (
            <EffectList effects={effects.length > 0 ? effects : ["Nothing else depends on it."]} />
          )}
        </Loaded>
      )}
      <DialogFooter error={confirm.error} onCancel={close}>
        {children}
        <Button
          variant={isGentle && !isLoss(losses) ? "primary" : "danger"}
          disabled={!input || !trial.data || trial.isLoading || Boolean(trial.error)}
          isBusy={confirm.isBusy}
          onClick={() => confirm.run(losses)}
        >
          {verb}
        </Button>
      </DialogFooter>
    </>
  );
}
