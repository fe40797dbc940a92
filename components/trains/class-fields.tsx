import { Armchair, Copy, Plus, Trash2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useController, useFieldArray } from "react-hook-form";
import type { Coach } from "@/lib/rail/network/coaches";
import { segmentName, type Stop } from "@/lib/rail/network/line";
import { classLabel } from "@/lib/rail/network/train";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Checkbox, Input } from "../ui/field";
import { ErrorNotice } from "../ui/notice";
import { CoachFields, nextCoach } from "./coach-fields";
import { coachesIn, type TrainFormApi } from "./train-values";

interface Props {
  api: TrainFormApi;
  stops: Stop[] | undefined;
}

export function ClassFields({ api, stops }: Props): ReactNode {
  const { form, faultAt } = api;
  const { fields, append, remove } = useFieldArray({
    control: form.control,
    name: "classes",
    keyName: "key",
  });
  function duplicate(index: number): void {
    const { name, seats, coaches } = form.getValues(`classes.${index}`);
    append({ name: `${name} copy`.trim(), seats, coaches });
  }
  return (
    <Card
      title="Classes and seats"
      about="Each class is planned on its own. A train with one class needs no name for it."
    >
      {fields.map(({ key }, index) => (
        <div key={key} className="toolbar border-line items-start border-t pt-3">
          <Input
            label={`Class ${index + 1}`}
            placeholder={classLabel("")}
            className="w-48"
            fault={faultAt(`classes.${index}.name`)}
            {...form.register(`classes.${index}.name`)}
          />
          <SeatsOrCoaches api={api} stops={stops} index={index}>
            <Button icon={Copy} label={`Duplicate class ${index + 1}`} onClick={() => duplicate(index)} />
            <Button
              icon={Trash2}
              label={`Delete class ${index + 1}`}
              disabled={fields.length === 1}
              onClick={() => remove(index)}
            />
          </SeatsOrCoaches>
        </div>
      ))}
      <ErrorNotice error={faultAt("classes")} />
      <Button icon={Plus} className="self-start" onClick={() => append({ name: "", seats: [] })}>
        Add a class
      </Button>
    </Card>
  );
}

type ClassProps = Props & { index: number; children: ReactNode };

/** A class's seats are typed, or follow from its coaches. */
function SeatsOrCoaches({ api, stops, index, children }: ClassProps): ReactNode {
  const { form } = api;
  const { value, onChange } = useController({
    control: form.control,
    name: `classes.${index}.coaches`,
  }).field;
  const coaches = coachesIn(value, stops ?? []);
  function change(changed: Coach[]): void {
    // The seats of the last coach to go stay as the class's own.
    const left = changed.length > 0 ? [] : coaches.filter(({ seats }) => seats > 0).map(({ seats }) => seats);
    form.setValue(`classes.${index}.seats`, left);
    onChange(changed);
  }
  if (coaches.length === 0)
    return (
      <SeatFields api={api} stops={stops} index={index}>
        <Button
          icon={Armchair}
          label={`List the coaches of class ${index + 1}`}
          disabled={!stops}
          onClick={() => change([nextCoach([], stops!)])}
        />
        {children}
      </SeatFields>
    );
  return (
    <>
      <div className="mt-5 flex flex-1 justify-end gap-1">{children}</div>
      {stops && <CoachFields api={api} index={index} stops={stops} coaches={coaches} onChange={change} />}
    </>
  );
}

function SeatFields({ api: { form, faultAt }, stops, index, children }: ClassProps): ReactNode {
  const path = `classes.${index}.seats` as const;
  const { value: seats, onChange } = useController({ control: form.control, name: path }).field;
  const [isBySegment, setBySegment] = useState(new Set(seats).size > 1);
  const shown = (count: number | undefined): number | string =>
    count === undefined || Number.isNaN(count) ? "" : count;
  function toggle(bySegment: boolean): void {
    setBySegment(bySegment);
    onChange(bySegment ? stops!.slice(1).map(() => seats[0] ?? 0) : [Math.min(...seats)]);
  }
  return (
    <>
      {!isBySegment && (
        <Input
          label={`Seats in class ${index + 1}`}
          type="number"
          min={0}
          className="w-32"
          fault={faultAt(path) ?? faultAt(`${path}.0`)}
          value={shown(seats[0])}
          onChange={({ target }) => onChange(target.value === "" ? [] : [target.valueAsNumber])}
        />
      )}
      <div className="mt-5 flex flex-1 items-center gap-1">
        <span className="mr-auto">
          <Checkbox
            label="Seats differ by segment"
            disabled={!stops}
            checked={isBySegment}
            onChange={({ target }) => toggle(target.checked)}
          />
        </span>
        {children}
      </div>
      {isBySegment && stops && (
        <div className="grid w-full grid-cols-[repeat(auto-fill,minmax(13rem,1fr))] items-end gap-x-3 gap-y-2">
          {stops.slice(1).map((_, segment) => (
            <Input
              key={segment}
              label={segmentName(stops, segment)}
              type="number"
              min={0}
              fault={faultAt(`${path}.${segment}`)}
              value={shown(seats[segment])}
              onChange={({ target }) => onChange(seats.with(segment, target.valueAsNumber))}
            />
          ))}
        </div>
      )}
    </>
  );
}
