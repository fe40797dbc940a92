import { X } from "lucide-react";
import type { ReactNode } from "react";
import { unique } from "@/lib/collections";
import type { Batch } from "@/lib/schemas/runs";
import { counted } from "@/lib/text";
import { useQuery } from "../api/use-query";
import { figure } from "../format";
import { Button } from "../ui/button";
import { Input, Select } from "../ui/field";
import { Picker } from "../ui/picker";

type Trains = Partial<Pick<Batch, "trainIds" | "search">>;

/** More are only counted, since each name takes a request. */
const MOST_NAMED = 30;

/** Which trains a schedule plans: those that match a search, now or later, or some that are chosen. */
export function TrainFields({
  value: { trainIds, search = "" },
  fault,
  onChange,
}: {
  value: Trains;
  fault?: string;
  onChange: (trains: Trains) => void;
}): ReactNode {
  const matching = useQuery("listTrains", trainIds ? null : { search, pageSize: 1 }, {
    keepPreviousData: true,
  }).data?.total;
  return (
    <>
      <div className="toolbar items-start">
        <Select
          label="Trains"
          className="w-44"
          value={trainIds !== undefined}
          options={[
            [false, "All that match"],
            [true, "Chosen ones"],
          ]}
          onChange={(isChosen) => onChange({ trainIds: isChosen ? [] : undefined, search: "" })}
        />
        {trainIds ? (
          <Picker
            operation="listTrains"
            label="Add a train"
            className="w-32 flex-1"
            fault={fault && "Choose a train"}
            chosen={undefined}
            onChange={(id) => onChange({ trainIds: unique([id, ...trainIds]) })}
          />
        ) : (
          <Input
            label="Name or route has"
            className="w-32 flex-1"
            placeholder="Anything"
            maxLength={200}
            hint={matching !== undefined && `${counted(matching, "train")} now, and any added later`}
            value={search}
            onChange={({ target }) => onChange({ search: target.value })}
          />
        )}
      </div>
      {trainIds && trainIds.length > 0 && (
        <ul aria-label="Chosen trains" className="flex max-h-32 flex-wrap items-center gap-2 overflow-y-auto">
          {trainIds.slice(0, MOST_NAMED).map((id) => (
            <ChosenTrain
              key={id}
              id={id}
              onRemove={() => onChange({ trainIds: trainIds.filter((other) => other !== id) })}
            />
          ))}
          {trainIds.length > MOST_NAMED && (
            <li className="caption">
              and {figure(trainIds.length - MOST_NAMED)} more. To remove one, add it first.
            </li>
          )}
        </ul>
      )}
    </>
  );
}

function ChosenTrain({ id, onRemove }: { id: number; onRemove: () => void }): ReactNode {
  const { data, error } = useQuery("getTrain", { id });
  const name = data?.name ?? (error ? "A deleted train" : "…");
  return (
    <li className="bg-tint flex items-center rounded-md pl-2.5">
      {name}
      <Button icon={X} label={`Remove ${name}`} onClick={onRemove} />
    </li>
  );
}
