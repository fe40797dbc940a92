import { useState, type ReactNode } from "react";
import { stationLabel } from "@/lib/files/matching/station-book";
import { reverseName } from "@/lib/rail/network/train";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { ConfirmEdit } from "../edits/confirm-edit";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { ErrorNotice } from "../ui/notice";
import { OneOf } from "../ui/toggles";
import { typedOver, withRenames, type RouteValues, type StoredStop } from "./typed-over";

interface Props {
  id: number;
  stored: { name: string; version?: number; stops: StoredStop[] };
  typed: RouteValues;
  close: () => void;
  onSaved: () => void;
}

const labelOf = ({ name, code = null }: StoredStop): string => stationLabel({ name, code });

/** For a change of stops that would lose something: whether it is a rename, another station, or a new route. */
export function RouteQuestion({ id, stored, typed, close, onSaved }: Props): ReactNode {
  const changed = typedOver(stored.stops, typed.stops);
  const open = changed.filter(({ isPlainRename }) => !isPlainRename);
  const [answers, setAnswers] = useState(new Map<number, boolean>());
  const renames = [...answers].flatMap(([position, isRename]) => (isRename ? position : []));
  const isReversed = typed.stops[0]!.station === stored.stops.at(-1)!.station;
  const newName =
    typed.name !== stored.name ? typed.name : isReversed ? reverseName(typed.name) : `${typed.name} copy`;
  const saveAsNew = useAction(() =>
    call("createRoute", { ...withRenames(typed, open), name: newName }).then(onSaved),
  );
  return (
    <Dialog
      title={open.length > 0 ? "Is this a rename, or another station?" : "Change this route?"}
      close={close}
    >
      {open.map(({ position, old }) => (
        <OneOf
          key={position}
          label={`${labelOf(typed.stops[position]!)}, in place of ${labelOf(old)}, is`}
          value={answers.get(position)}
          options={[
            [true, "The same station, renamed"],
            [false, "Another station"],
          ]}
          onChange={(isRename) => setAnswers(new Map(answers).set(position, isRename!))}
        />
      ))}
      <ConfirmEdit
        operation="updateRoute"
        input={
          answers.size < open.length
            ? null
            : { id, version: stored.version, ...withRenames(typed, changed, renames) }
        }
        verb={renames.length > 0 ? "Rename" : "Change this route"}
        isGentle
        close={close}
        onDone={onSaved}
      >
        <Button
          variant={isReversed ? "primary" : "plain"}
          isBusy={saveAsNew.isBusy}
          onClick={() => saveAsNew.run()}
        >
          Save as a new route
        </Button>
      </ConfirmEdit>
      <ErrorNotice error={saveAsNew.error} />
      <p className="caption">A new route, {newName}, would leave this one and its trains as they are.</p>
    </Dialog>
  );
}
