import { ArrowDown, ArrowLeftRight, ArrowUp, ClipboardPaste, ListPlus, Plus, X } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { useFieldArray } from "react-hook-form";
import type { z } from "zod";
import { reverseStops } from "@/lib/rail/network/train";
import { routeSchema } from "@/lib/schemas/network";
import { counted } from "@/lib/text";
import { call } from "../api/client";
import { NUMBER_OR_NULL, TEXT_OR_NULL } from "../api/use-api-form";
import { routeChanges } from "../edits/describe-changes";
import { useEditForm, type EditForm } from "../edits/use-edit-form";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { DialogButton } from "../ui/dialog";
import { Checkbox, Input } from "../ui/field";
import { FormFooter } from "../ui/form-footer";
import { ErrorNotice } from "../ui/notice";
import { Table } from "../ui/table";
import { PasteStopsForm } from "./paste-stops-form";
import { RouteQuestion } from "./route-question";
import { keepsCode, typedOver, withRenames, type RouteValues, type TypedOver } from "./typed-over";

export const blankStop = (): RouteValues["stops"][number] => ({
  name: "",
  code: null,
  km: null,
  boarding: true,
  alighting: true,
});

export function RouteForm({
  id,
  start,
}: {
  id?: number;
  start: RouteValues & { version?: number };
}): ReactNode {
  const router = useRouter();
  const leave = (): void => router.push("/routes");
  const changedIn = ({ stops }: RouteValues): TypedOver[] => (id ? typedOver(api.stored.stops, stops) : []);
  const api: EditForm<z.input<typeof routeSchema>, RouteValues> = useEditForm({
    schema: routeSchema,
    start,
    noun: "route",
    save: (route, guards) =>
      id
        ? call("updateRoute", { id, ...guards, ...withRenames(route, changedIn(route)) })
        : call("createRoute", route),
    asksFirst: (route) => changedIn(route).some((change) => keepsCode(change, route.stops)),
    reload: () => call("getRoute", { id: id! }),
    describeChanges: routeChanges,
    onSaved: leave,
  });
  const { form, faultAt } = api;
  const { fields, append, insert, move, remove, replace } = useFieldArray({
    control: form.control,
    name: "stops",
  });
  return (
    <form className="stack max-w-5xl" noValidate onSubmit={api.onSubmit}>
      <Card>
        <Input label="Route name" className="w-96" fault={faultAt("name")} {...form.register("name")} />
      </Card>
      <Card
        title={counted(fields.length, "stop")}
        about="In running order. A name or code that is not known adds a station."
        actions={
          <>
            <DialogButton icon={ClipboardPaste} text="Paste stops" title="Paste stops from a spreadsheet">
              {(close) => <PasteStopsForm onRead={replace} close={close} />}
            </DialogButton>
            <Button
              icon={ArrowLeftRight}
              onClick={() => replace(reverseStops(form.getValues("stops") as RouteValues["stops"]))}
            >
              Reverse
            </Button>
          </>
        }
      >
        <Table
          label="Stops"
          rows={fields}
          keyOf={(field) => field.id}
          className="[&_td]:py-1"
          columns={[
            { header: "No.", kind: "figure", cell: (_, index) => index + 1 },
            {
              header: "Station",
              cell: (_, index) => (
                <Input
                  label={`Station ${index + 1}`}
                  hideLabel
                  className="min-w-56"
                  fault={faultAt(`stops.${index}.name`)}
                  {...form.register(`stops.${index}.name`)}
                />
              ),
            },
            {
              header: "Code",
              cell: (_, index) => (
                <Input
                  label={`Code ${index + 1}`}
                  hideLabel
                  className="w-24"
                  fault={faultAt(`stops.${index}.code`)}
                  {...form.register(`stops.${index}.code`, TEXT_OR_NULL)}
                />
              ),
            },
            {
              header: "Distance (km)",
              cell: (_, index) => (
                <Input
                  label={`Distance ${index + 1}`}
                  hideLabel
                  inputMode="decimal"
                  className="w-28 [&_input]:text-right"
                  fault={faultAt(`stops.${index}.km`)}
                  {...form.register(`stops.${index}.km`, NUMBER_OR_NULL)}
                />
              ),
            },
            {
              header: "Boarding",
              cell: (_, index) => (
                <Checkbox
                  label={`Boarding at stop ${index + 1}`}
                  hideLabel
                  {...form.register(`stops.${index}.boarding`)}
                />
              ),
            },
            {
              header: "Alighting",
              cell: (_, index) => (
                <Checkbox
                  label={`Alighting at stop ${index + 1}`}
                  hideLabel
                  {...form.register(`stops.${index}.alighting`)}
                />
              ),
            },
            {
              header: "Order",
              kind: "actions",
              cell: (_, index) => (
                <>
                  <Button
                    icon={ArrowUp}
                    label={`Move stop ${index + 1} up`}
                    disabled={index === 0}
                    onClick={() => move(index, index - 1)}
                  />
                  <Button
                    icon={ArrowDown}
                    label={`Move stop ${index + 1} down`}
                    disabled={index === fields.length - 1}
                    onClick={() => move(index, index + 1)}
                  />
                  <Button
                    icon={ListPlus}
                    label={`Add a stop after stop ${index + 1}`}
                    onClick={() => insert(index + 1, blankStop())}
                  />
                  <Button icon={X} label={`Remove stop ${index + 1}`} onClick={() => remove(index)} />
                </>
              ),
            },
          ]}
        />
        <ErrorNotice error={faultAt("stops")} />
        <Button icon={Plus} className="self-start" onClick={() => append(blankStop())}>
          Add a stop
        </Button>
      </Card>
      {api.staleNotice}
      <FormFooter api={api} save="Save route" back="/routes" />
      {api.asking && (
        <RouteQuestion
          id={id!}
          stored={api.stored}
          typed={api.asking}
          close={api.stopAsking}
          onSaved={leave}
        />
      )}
    </form>
  );
}
