import { use, type ReactNode } from "react";
import { Controller, useWatch } from "react-hook-form";
import type { z } from "zod";
import { scheduleSchema, SMALL_CHANGE, type Batch } from "@/lib/schemas/runs";
import { ForRole, SessionContext } from "../access/session";
import { call } from "../api/client";
import { useApiForm } from "../api/use-api-form";
import { operatorZone } from "../operator-clock";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { Checkbox, Input } from "../ui/field";
import { SomeOf, WEEKDAY_OPTIONS } from "../ui/toggles";
import { PolicyFields } from "./policy-fields";
import { TrainFields } from "./train-fields";

interface Props {
  id?: number;
  start: z.input<typeof scheduleSchema>;
  close: () => void;
  onSaved: () => void;
}

const OPTIONAL_NUMBER = {
  setValueAs: (text?: string | number) => (text === "" || text === undefined ? undefined : Number(text)),
};

export function ScheduleForm({ id, start, close, onSaved }: Props): ReactNode {
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    scheduleSchema,
    start,
    (schedule) => (id ? call("updateSchedule", { id, ...schedule }) : call("createSchedule", schedule)),
    onSaved,
  );
  const values = useWatch({ control: form.control }) as Batch;
  const { needsSecondPerson } = use(SessionContext)!;
  const publishes = useWatch({ control: form.control, name: "publish" });
  // Only a script, or an earlier release, gives a schedule another zone than the operator's.
  const isOwnZone = start.timeZone !== operatorZone();
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <div className="toolbar items-start">
        <Input label="Name" className="w-32 flex-1" fault={faultAt("name")} {...form.register("name")} />
        <Input
          label="Time"
          type="time"
          hint={isOwnZone ? undefined : start.timeZone}
          fault={faultAt("time")}
          {...form.register("time")}
        />
        {isOwnZone && (
          <Input
            label="Time zone"
            className="w-40"
            fault={faultAt("timeZone")}
            {...form.register("timeZone")}
          />
        )}
      </div>
      <Controller
        control={form.control}
        name="weekdays"
        render={({ field: { value, onChange } }) => (
          <SomeOf label="Runs on" options={WEEKDAY_OPTIONS} value={value} onChange={onChange} />
        )}
      />
      <Checkbox label="Again every hour, until the day ends" {...form.register("hourly")} />
      <div className="toolbar items-start">
        {" "}
        <Input
          label="First date (days ahead)"
          type="number"
          className="w-40"
          fault={faultAt("daysAhead")}
          {...form.register("daysAhead", { valueAsNumber: true })}
        />
        <Input
          label="Number of dates"
          type="number"
          className="w-40"
          fault={faultAt("days")}
          {...form.register("days", { valueAsNumber: true })}
        />
      </div>
      <TrainFields
        value={values}
        fault={faultAt("trainIds")}
        onChange={(trains) => form.reset({ ...form.getValues(), ...trains })}
      />
      <PolicyFields
        value={values}
        fault={faultAt("rule")}
        onChange={(chosen) => form.reset({ ...form.getValues(), ...chosen })}
      />
      {(start.publish || !needsSecondPerson) && (
        <ForRole role="approver">
          <Checkbox label="Publish without review" {...form.register("publish")} />
        </ForRole>
      )}
      {publishes && (
        <div className="toolbar items-start">
          <Input
            label="Ignore changes up to (seats)"
            hint="For departures on sale"
            type="number"
            className="w-48"
            placeholder={String(SMALL_CHANGE)}
            fault={faultAt("ignoreUpTo")}
            {...form.register("ignoreUpTo", OPTIONAL_NUMBER)}
          />
          <Input
            label="Review changes above (seats)"
            type="number"
            className="w-48"
            placeholder="Never"
            fault={faultAt("reviewAbove")}
            {...form.register("reviewAbove", OPTIONAL_NUMBER)}
          />
        </div>
      )}
      <DialogFooter error={faultAt("root") ?? faultAt("weekdays")} onCancel={close}>
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Save schedule
        </Button>
      </DialogFooter>
    </form>
  );
}
