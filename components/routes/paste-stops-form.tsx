import type { ReactNode } from "react";
import { pastedStopsSchema } from "@/lib/schemas/network";
import { call, type OutputOf } from "../api/client";
import { useApiForm } from "../api/use-api-form";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { TextArea } from "../ui/field";

export function PasteStopsForm({
  onRead,
  close,
}: {
  onRead: (stops: OutputOf<"readPastedStops">["stops"]) => void;
  close: () => void;
}): ReactNode {
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    pastedStopsSchema,
    { text: "" },
    (pasted) => call("readPastedStops", pasted),
    ({ stops }) => {
      onRead(stops);
      close();
    },
  );
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <TextArea
        label="Stops"
        rows={12}
        hint="One stop a line, in running order. With more than a name, copy the header too: station, code, km, boarding, alighting."
        fault={faultAt("text")}
        {...form.register("text")}
      />
      <DialogFooter error={faultAt("root")} onCancel={close}>
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Use these stops
        </Button>
      </DialogFooter>
    </form>
  );
}
