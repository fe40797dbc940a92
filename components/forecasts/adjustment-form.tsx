import type { ReactNode } from "react";
import { Controller } from "react-hook-form";
import type { z } from "zod";
import type { Stop } from "@/lib/rail/network/line";
import { adjustmentSchema } from "@/lib/schemas/forecasts";
import { call } from "../api/client";
import { NUMBER_OR_NULL, useApiForm } from "../api/use-api-form";
import { PeriodFields } from "../calendar/period-fields";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { Input, Select, type Options } from "../ui/field";
import { stationOptions } from "./station-options";

interface Props {
  stops: readonly Stop[];
  start: Omit<z.input<typeof adjustmentSchema>, "kind" | "amount" | "note">;
  close: () => void;
}

const KINDS = [
  ["percent", "By a percentage"],
  ["passengers", "To passengers a day"],
] as const;

export function AdjustmentForm({ stops, start, close }: Props): ReactNode {
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    adjustmentSchema,
    { kind: "percent", note: "", ...start },
    (adjustment) => call("createAdjustment", adjustment),
    close,
  );
  const choice = (
    name: "origin" | "destination" | "kind",
    label: string,
    options: Options<string | null>,
  ): ReactNode => (
    <Controller
      control={form.control}
      name={name}
      render={({ field: { value = null, onChange } }) => (
        <Select {...{ label, options, value, onChange }} fault={faultAt(name)} />
      )}
    />
  );
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <PeriodFields form={form} faultAt={faultAt} />
      <div className="grid grid-cols-2 gap-3">
        {choice("origin", "From", [[null, "Any station"], ...stationOptions(stops.slice(0, -1))])}
        {choice("destination", "To", [[null, "Any station"], ...stationOptions(stops.slice(1))])}
        {choice("kind", "Change", KINDS)}
        <Input
          label="Amount"
          type="number"
          fault={faultAt("amount")}
          {...form.register("amount", NUMBER_OR_NULL)}
        />
      </div>
      <Input
        label="Note"
        hint="Why. Plans made on this forecast show it."
        fault={faultAt("note")}
        {...form.register("note")}
      />
      <DialogFooter error={faultAt("root")} onCancel={close}>
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Save adjustment
        </Button>
      </DialogFooter>
    </form>
  );
}
