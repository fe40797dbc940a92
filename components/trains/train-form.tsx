import { useRouter } from "next/navigation";
import { useState, type ReactNode } from "react";
import { useWatch } from "react-hook-form";
import { carrySeats } from "@/lib/rail/network/carry-seats";
import { carryCoaches } from "@/lib/rail/network/coaches";
import { lostCoaches } from "@/lib/rail/network/train";
import { trainSchema } from "@/lib/schemas/network";
import { listed } from "@/lib/text";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { useApiForm } from "../api/use-api-form";
import { useQuery } from "../api/use-query";
import { Card } from "../ui/card";
import { Input } from "../ui/field";
import { FormFooter } from "../ui/form-footer";
import { Notice } from "../ui/notice";
import { Picker } from "../ui/picker";
import { TextLink } from "../ui/text-link";
import { CalendarFields } from "./calendar-fields";
import { ClassFields } from "./class-fields";
import { coachesIn, type TrainValues } from "./train-values";

export function TrainForm({
  id,
  copyFaresOf,
  start,
}: {
  id?: number;
  copyFaresOf?: number;
  start: TrainValues;
}): ReactNode {
  const router = useRouter();
  const api = useApiForm(
    trainSchema,
    start,
    (train) => (id ? call("updateTrain", { id, ...train }) : call("createTrain", { copyFaresOf, ...train })),
    (saved) => router.push(id ? "/trains" : `/trains/${saved.id}?tab=demand`),
  );
  const { form, faultAt } = api;
  const routeId = useWatch({ control: form.control, name: "routeId" });
  const route = useQuery("getRoute", routeId ? { id: routeId } : null, { keepPreviousData: true }).data;
  const [lostCoachNames, setLostCoaches] = useState<string[]>([]);
  const chooseRoute = useAction(
    async (chosen: number) => {
      const [before, after] = [route, await call("getRoute", { id: chosen })].map((known) =>
        known?.stops.map(({ station }) => station),
      );
      const lost: string[] = [];
      form.getValues("classes").forEach(({ seats, coaches }, index) => {
        if (before && coaches?.length) {
          const carried = carryCoaches(before, coachesIn(coaches, before), after!);
          lost.push(...lostCoaches({ coaches: coachesIn(coaches, before) }, { coaches: carried }));
          form.setValue(`classes.${index}.coaches`, carried);
          form.setValue(`classes.${index}.seats`, []);
        } else if (before && seats.length > 1)
          form.setValue(`classes.${index}.seats`, carrySeats(before, seats, after!));
      });
      setLostCoaches((earlier) => [...earlier, ...lost]);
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
      {lostCoachNames.length > 0 && (
        <Notice tone="warn">
          The new route has no segment for coach {listed(lostCoachNames)}, which saving will delete.
        </Notice>
      )}
      <ClassFields api={api} stops={route?.stops} stored={id ? start.classes : []} />
      <CalendarFields api={api} />
      <FormFooter api={api} save="Save train" back="/trains" />
    </form>
  );
}
