import type { ReactNode } from "react";
import { Controller } from "react-hook-form";
import type { z } from "zod";
import { eventSchema } from "@/lib/schemas/forecasts";
import { call } from "../api/client";
import { NUMBER_OR_NULL, useApiForm } from "../api/use-api-form";
import { today } from "../operator-clock";
import { OptionalTrain } from "../trains/optional-train";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { Input } from "../ui/field";
import { PeriodFields } from "./period-fields";

interface Props {
  id?: number;
  start?: z.input<typeof eventSchema>;
  close: () => void;
  /** Hears whether the saved event is over, so that the list can turn to it. */
  onSaved?: (isPast: boolean) => void;
}

export function EventForm({ id, start, close, onSaved }: Props): ReactNode {
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    eventSchema,
    { name: "", first: "", last: "", percent: null, trainId: null, ...start },
    async (event) => {
      await (id ? call("updateEvent", { id, ...event }) : call("createEvent", event));
      return event;
    },
    ({ first, last }) => {
      onSaved?.((last || first) < today());
      close();
    },
  );
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <Input
        label="Name"
        hint="Use the same name each time it comes round."
        fault={faultAt("name")}
        {...form.register("name")}
      />
      <PeriodFields form={form} faultAt={faultAt} />
      <Input
        label="Change in demand (%)"
        type="number"
        hint="Such as 30 or -20. Leave it blank to learn it from past events of this name."
        fault={faultAt("percent")}
        {...form.register("percent", NUMBER_OR_NULL)}
      />
      <Controller
        control={form.control}
        name="trainId"
        render={({ field: { value, onChange } }) => (
          <OptionalTrain
            label="Train"
            none="All trains"
            fault={faultAt("trainId")}
            value={value}
            onChange={onChange}
          />
        )}
      />
      <DialogFooter error={faultAt("root")} onCancel={close}>
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Save event
        </Button>
      </DialogFooter>
    </form>
  );
}
