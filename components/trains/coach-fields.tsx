import { Plus, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { MAX_COACHES, seatsOfCoaches, type Coach } from "@/lib/rail/network/coaches";
import type { Stop } from "@/lib/rail/network/line";
import { counted } from "@/lib/text";
import { seatRange } from "../format";
import { Button } from "../ui/button";
import { Input, Select } from "../ui/field";
import { Table } from "../ui/table";
import type { TrainFormApi } from "./train-values";

const USUAL_SEATS = 80;

/** Like the last one, under the next name that is free: "B4" after "B3". */
export function nextCoach(coaches: readonly Coach[], stops: readonly Stop[]): Coach {
  const last = coaches.at(-1) ?? { name: "", seats: USUAL_SEATS, from: 0, to: stops.length - 1 };
  const [, prefix = "", digits = ""] = /^(.*?)(\d+)$/.exec(last.name) ?? [];
  for (let number = Number(digits || coaches.length) + 1; ; number++) {
    const name = prefix + String(number).padStart(digits.length, "0");
    if (!coaches.some((coach) => coach.name === name)) return { ...last, name };
  }
}

interface Props {
  api: TrainFormApi;
  /** The class's place in the form. */
  index: number;
  stops: Stop[];
  coaches: Coach[];
  onChange: (coaches: Coach[]) => void;
}

export function CoachFields({ api: { faultAt }, index, stops, coaches, onChange }: Props): ReactNode {
  const places = stops.map(({ name }, position) => [position, name] as const);
  const change = (row: number, changes: Partial<Coach>): void =>
    onChange(coaches.with(row, { ...coaches[row]!, ...changes }));
  const labelled = (
    row: number,
    field: keyof Coach,
    label: string,
  ): { label: string; hideLabel: true; fault?: string } => ({
    label: `${label} ${row + 1} in class ${index + 1}`,
    hideLabel: true,
    fault: faultAt(`classes.${index}.coaches.${row}.${field}`),
  });
  const sound = coaches.filter(({ seats, from, to }) => seats > 0 && from < to);
  return (
    <div className="flex w-full flex-col gap-2">
      <Table
        label={`Coaches of class ${index + 1}`}
        rows={coaches}
        className="max-w-3xl [&_td]:py-1 [&_td]:align-top"
        columns={[
          {
            header: "Coach",
            cell: ({ name }, row) => (
              <Input
                {...labelled(row, "name", "Name of coach")}
                className="w-28"
                value={name}
                onChange={({ target }) => change(row, { name: target.value })}
              />
            ),
          },
          {
            header: "Seats",
            cell: ({ seats }, row) => (
              <Input
                {...labelled(row, "seats", "Seats of coach")}
                type="number"
                min={1}
                className="w-24"
                value={Number.isNaN(seats) ? "" : seats}
                onChange={({ target }) => change(row, { seats: target.valueAsNumber })}
              />
            ),
          },
          {
            header: "Joins at",
            cell: ({ from }, row) => (
              <Select
                {...labelled(row, "from", "First stop of coach")}
                className="w-48"
                value={from}
                options={places.slice(0, -1)}
                onChange={(position) => change(row, { from: position })}
              />
            ),
          },
          {
            header: "Leaves at",
            cell: ({ to }, row) => (
              <Select
                {...labelled(row, "to", "Last stop of coach")}
                className="w-48"
                value={to}
                options={places.slice(1)}
                onChange={(position) => change(row, { to: position })}
              />
            ),
          },
          {
            header: "Actions",
            kind: "actions",
            cell: (_, row) => (
              <Button
                icon={Trash2}
                label={`Delete coach ${row + 1} in class ${index + 1}`}
                onClick={() => onChange(coaches.toSpliced(row, 1))}
              />
            ),
          },
        ]}
      />
      <div className="toolbar items-center">
        <Button
          icon={Plus}
          disabled={coaches.length >= MAX_COACHES}
          onClick={() => onChange([...coaches, nextCoach(coaches, stops)])}
        >
          Add a coach
        </Button>
        <p className="caption">
          {counted(coaches.length, "coach gives", "coaches give")}{" "}
          {seatRange(seatsOfCoaches(stops.length - 1, sound))} seats a segment. Each numbers its seats from 1,
          and plans get a seat chart.
        </p>
      </div>
    </div>
  );
}
