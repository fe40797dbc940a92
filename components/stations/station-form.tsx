import type { ReactNode } from "react";
import { Controller } from "react-hook-form";
import type { z } from "zod";
import { stationSchema } from "@/lib/schemas/network";
import { call } from "../api/client";
import { TEXT_OR_NULL } from "../api/use-api-form";
import { stationChanges } from "../edits/describe-changes";
import { useEditForm } from "../edits/use-edit-form";
import { formerNamesHint } from "../format";
import { useHasNetwork } from "../shell/use-has-network";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { Input, TextArea } from "../ui/field";

interface Props {
  id?: string;
  start?: z.input<typeof stationSchema> & { version?: number; formerNames?: string[] };
  close: () => void;
}

export function StationForm({ id, start, close }: Props): ReactNode {
  const { form, onSubmit, faultAt, isBusy, stored, staleNotice } = useEditForm({
    schema: stationSchema,
    start: { name: "", code: null, aliases: [], city: null, ...start },
    noun: "station",
    save: (station, { version }) =>
      id ? call("updateStation", { id, version, ...station }) : call("createStation", station),
    reload: async () => (await call("listStations", { search: id })).items[0]!,
    describeChanges: stationChanges,
    onSaved: close,
  });
  const hasNetwork = useHasNetwork();
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <Input
        label="Name"
        hint={formerNamesHint(start?.formerNames)}
        fault={faultAt("name")}
        {...form.register("name")}
      />
      <Input
        label="Code"
        hint="Optional. It stays text, so 007 keeps its zeros."
        fault={faultAt("code")}
        {...form.register("code", TEXT_OR_NULL)}
      />
      {hasNetwork && (
        <Input
          label="City"
          hint="Optional. Network takes a train from any station of the city as another way to travel."
          fault={faultAt("city")}
          {...form.register("city", TEXT_OR_NULL)}
        />
      )}
      <Controller
        control={form.control}
        name="aliases"
        render={({ field: { value = [], onChange } }) => (
          <TextArea
            key={stored.version}
            label="Aliases"
            hint="Other spellings, one a line."
            fault={faultAt("aliases") ?? value.map((_, index) => faultAt(`aliases.${index}`)).find(Boolean)}
            defaultValue={value.join("\n")}
            onChange={({ target }) => onChange(target.value.split("\n").filter((line) => line.trim()))}
          />
        )}
      />
      {staleNotice}
      <DialogFooter error={faultAt("root")} onCancel={close}>
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Save station
        </Button>
      </DialogFooter>
    </form>
  );
}
