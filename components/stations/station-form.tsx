import type { ReactNode } from "react";
import { Controller } from "react-hook-form";
import type { z } from "zod";
import { stationSchema } from "@/lib/schemas/network";
import { call } from "../api/client";
import { TEXT_OR_NULL, useApiForm } from "../api/use-api-form";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { Input, TextArea } from "../ui/field";

interface Props {
  id?: string;
  start?: z.input<typeof stationSchema>;
  close: () => void;
}

export function StationForm({ id, start, close }: Props): ReactNode {
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    stationSchema,
    { name: "", code: null, aliases: [], ...start },
    (station) => (id ? call("updateStation", { id, ...station }) : call("createStation", station)),
    close,
  );
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <Input label="Name" fault={faultAt("name")} {...form.register("name")} />
      <Input
        label="Code"
        hint="Optional. It stays text, so 007 keeps its zeros."
        fault={faultAt("code")}
        {...form.register("code", TEXT_OR_NULL)}
      />
      <Controller
        control={form.control}
        name="aliases"
        render={({ field: { value = [], onChange } }) => (
          <TextArea
            label="Aliases"
            hint="Other spellings, one a line."
            fault={faultAt("aliases") ?? value.map((_, index) => faultAt(`aliases.${index}`)).find(Boolean)}
            defaultValue={value.join("\n")}
            onChange={({ target }) => onChange(target.value.split("\n").filter((line) => line.trim()))}
          />
        )}
      />
      <DialogFooter error={faultAt("root")} onCancel={close}>
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Save station
        </Button>
      </DialogFooter>
    </form>
  );
}
