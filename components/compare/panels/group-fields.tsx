import { X } from "lucide-react";
import { createContext, useContext, useState, type ReactNode } from "react";
import { MAX_STOPS, type Stop } from "@/lib/rail/network/line";
import type { StationRef } from "@/lib/rail/network/station-refs";
import type { TicketGroup } from "@/lib/rail/network/ticket-groups";
import { capitalised } from "@/lib/text";
import { Button } from "../../ui/button";
import { DialogButton, DialogFooter } from "../../ui/dialog";
import { NumberInput, Select } from "../../ui/field";
import { describeGroup, stationName } from "./describe-settings";

interface Props {
  stops: readonly Stop[];
  value: TicketGroup;
  onChange: (group: TicketGroup) => void;
}

/** The buckets of the train on screen, for a group to choose among. */
export const BucketNames = createContext<readonly string[]>([]);

export function stationOptions(stops: readonly Stop[]): [StationRef, string][] {
  return [...new Map(stops.map(({ station, name }) => [station, name]))];
}

export function GroupFields({ stops, value, onChange }: Props): ReactNode {
  const bucketChoices = useContext(BucketNames);
  const bound = (
    key: "minSegments" | "maxSegments" | "minKm" | "maxKm",
    label: string,
    max: number,
  ): ReactNode => (
    <NumberInput
      label={label}
      className="w-26"
      max={max}
      value={value[key]}
      onChange={(number) => onChange({ ...value, [key]: number })}
    />
  );
  function choice(key: "origins" | "destinations" | "buckets", label: string): ReactNode {
    const chosen = value[key] ?? [];
    const set = (list: string[]): void => onChange({ ...value, [key]: list.length > 0 ? list : undefined });
    const isBucket = key === "buckets";
    const options = isBucket
      ? bucketChoices.map((name): [string, string] => [name, name])
      : stationOptions(stops);
    const nameOf = (item: string): string => (isBucket ? item : stationName(stops, item));
    return (
      <div className="toolbar">
        <Select
          label={label}
          className="w-48"
          value=""
          options={[
            ["", chosen.length > 0 ? "Add another…" : isBucket ? "Any bucket" : "Any station"],
            ...options.filter(([item]) => !chosen.includes(item)),
          ]}
          onChange={(item) => set([...chosen, item])}
        />
        {chosen.map((item, index) => (
          <span key={item} className="bg-tint flex items-center rounded-md pl-2.5">
            {nameOf(item)}
            <Button
              icon={X}
              label={`Remove ${nameOf(item)}`}
              onClick={() => set(chosen.toSpliced(index, 1))}
            />
          </span>
        ))}
      </div>
    );
  }
  return (
    <>
      {choice("origins", "Boarding at")}
      {choice("destinations", "Alighting at")}
      {(bucketChoices.length > 0 || value.buckets) && choice("buckets", "In bucket")}
      <div className="toolbar">
        {bound("minSegments", "Least segments", MAX_STOPS)}
        {bound("maxSegments", "Most segments", MAX_STOPS)}
        {stops.every(({ km }) => km !== null) && (
          <>
            {bound("minKm", "Least km", 1e6)}
            {bound("maxKm", "Most km", 1e6)}
          </>
        )}
      </div>
    </>
  );
}

/** A group in words, which opens its conditions. */
export function GroupButton(props: Props): ReactNode {
  return (
    <DialogButton
      text={capitalised(describeGroup(props.stops, props.value))}
      title="Which station pairs?"
      className="h-auto! min-h-8 max-w-96 text-left font-normal whitespace-normal!"
    >
      {(close) => <GroupForm {...props} close={close} />}
    </DialogButton>
  );
}

function GroupForm({ stops, value, onChange, close }: Props & { close: () => void }): ReactNode {
  const [group, setGroup] = useState(value);
  function apply(): void {
    onChange(group);
    close();
  }
  return (
    <>
      <GroupFields stops={stops} value={group} onChange={setGroup} />
      <DialogFooter onCancel={close}>
        <Button variant="primary" onClick={apply}>
          Use these station pairs
        </Button>
      </DialogFooter>
    </>
  );
}
