import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { useWatch } from "react-hook-form";
import { carrySeats } from "@/lib/rail/network/carry-seats";
import { carryCoaches } from "@/lib/rail/network/coaches";
import { trainSchema } from "@/lib/schemas/network";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { useQuery } from "../api/use-query";
import { ConfirmEdit } from "../edits/confirm-edit";
import { trainChanges } from "../edits/describe-changes";
import { useEditForm } from "../edits/use-edit-form";
import { formerNamesHint } from "../format";
import { Card } from "../ui/card";
import { Dialog } from "../ui/dialog";
import { Input } from "../ui/field";
import { FormFooter } from "../ui/form-footer";
import { Picker } from "../ui/picker";
import { TextLink } from "../ui/text-link";
import { CalendarFields } from "./calendar-fields";
import { ClassFields } from "./class-fields";
import { TimeFields, timesOnStops } from "./time-fields";
import { coachesIn, type TrainValues } from "./train-values";

export function TrainForm({
  id,
  copyFaresOf,
  start,
}: {
  id?: number;
  copyFaresOf?: number;
  start: TrainValues & { version?: number; formerNames?: string[] };
}): ReactNode {
  const router = useRouter();
  const api = useEditForm({
    schema: trainSchema,
    start,
    noun: "train",
    save: (train, guards) =>
      id ? call("updateTrain", { id, ...guards, ...train }) : call("createTrain", { copyFaresOf, ...train }),
    reload: () => call("getTrain", { id: id! }),
    describeChanges: trainChanges,
    onSaved: (saved) => router.push(id ? "/trains" : `/trains/${saved.id}?tab=demand`),
  });
  const { form, faultAt } = api;
  const routeId = useWatch({ control: form.control, name: "routeId" });
  const route = useQuery("getRoute", routeId ? { id: routeId } : null, { keepPreviousData: true }).data;
  const chooseRoute = useAction(
    async (chosen: number) => {
      const next = await call("getRoute", { id: chosen });
      const [before, after] = [route, next].map((known) => known?.stops.map(({ station }) => station));
      const times = form.getValues("times") as TrainValues["times"];
      if (times?.length) form.setValue("times", timesOnStops(times, next.stops));
      form.getValues("classes").forEach(({ seats, coaches }, index) => {
        if (before && coaches?.length) {
          form.setValue(`classes.${index}.coaches`, carryCoaches(before, coachesIn(coaches, before), after!));
          form.setValue(`classes.${index}.seats`, []);
        } else if (before && seats.length > 1)
          form.setValue(`classes.${index}.seats`, carrySeats(before, seats, after!));
      });
      form.setValue("routeId", chosen, { shouldDirty: true, shouldValidate: true });
    },
    { refresh: false },
  );
  return (
    <form className="stack max-w-5xl" noValidate onSubmit={api.onSubmit}>
      <Card>
        <div className="toolbar items-start">
          <Input
            label="Train name or number"
            className="w-64"
            hint={id && formerNamesHint(start.formerNames)}
            fault={faultAt("name")}
            {...form.register("name")}
          />
          <Picker
            operation="listRoutes"
            label="Route"
            className="w-96"
            chosen={route?.name}
            fault={faultAt("routeId") ?? chooseRoute.error?.message}
            hint={
              <TextLink href={route ? `/routes/${route.id}` : "/routes/new"}>
                {route ? `Edit its ${route.stops.length} stops` : "Make a new route"}
              </TextLink>
            }
            onChange={(chosen) => chooseRoute.run(chosen)}
          />
        </div>
      </Card>
      <ClassFields api={api} stops={route?.stops} />
      {route && <TimeFields api={api} stops={route.stops} />}
      <CalendarFields api={api} />
      {api.staleNotice}
      <FormFooter api={api} save="Save train" back="/trains" />
      {api.asking && (
        <Dialog title={`Save train ${api.asking.name}?`} close={api.stopAsking}>
          <ConfirmEdit
            operation="updateTrain"
            input={{ id: id!, version: api.stored.version, ...api.asking }}
            verb="Save anyway"
            close={api.stopAsking}
            onDone={() => router.push("/trains")}
          />
        </Dialog>
      )}
    </form>
  );
}
