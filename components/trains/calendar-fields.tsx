import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { Controller, useFieldArray } from "react-hook-form";
import { TEXT_OR_NULL } from "../api/use-api-form";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Checkbox, Input } from "../ui/field";
import { SomeOf, WEEKDAY_OPTIONS } from "../ui/toggles";
import type { TrainFormApi } from "./train-values";

export function CalendarFields({ api: { form, faultAt } }: { api: TrainFormApi }): ReactNode {
  const { fields, append, remove } = useFieldArray({ control: form.control, name: "calendar.exceptions" });
  return (
    <Card title="Operating days">
      <div className="toolbar items-start">
        <Controller
          control={form.control}
          name="calendar.operatingDays"
          render={({ field: { value = [], onChange } }) => (
            <SomeOf label="Weekdays" options={WEEKDAY_OPTIONS} value={value} onChange={onChange} />
          )}
        />
        <Input
          label="First day"
          type="date"
          hint="Optional"
          fault={faultAt("calendar.validFrom")}
          {...form.register("calendar.validFrom", TEXT_OR_NULL)}
        />
        <Input
          label="Last day"
          type="date"
          hint="Optional"
          fault={faultAt("calendar.validTo")}
          {...form.register("calendar.validTo", TEXT_OR_NULL)}
        />
      </div>
      {fields.length > 0 && (
        <ul
          aria-label="Exceptions"
          className="grid max-h-72 grid-cols-[repeat(auto-fill,minmax(17rem,1fr))] gap-2 overflow-y-auto p-1"
        >
          {fields.map(({ id }, index) => (
            <li key={id} className="flex items-start gap-2">
              <Input
                label={`Date of exception ${index + 1}`}
                hideLabel
                type="date"
                fault={faultAt(`calendar.exceptions.${index}.date`)}
                {...form.register(`calendar.exceptions.${index}.date`)}
              />
              <Checkbox label="Runs" {...form.register(`calendar.exceptions.${index}.runs`)} />
              <Button icon={X} label={`Remove exception ${index + 1}`} onClick={() => remove(index)} />
            </li>
          ))}
        </ul>
      )}
      <Button icon={Plus} className="self-start" onClick={() => append({ date: "", runs: false })}>
        Add an exception
      </Button>
    </Card>
  );
}
