import { useRouter } from "next/navigation";
import { useState, type ReactNode } from "react";
import { useWatch } from "react-hook-form";
import { runSchema, type Batch } from "@/lib/schemas/runs";
import { daysBetween, WEEKDAYS } from "@/lib/service-date";
import { call } from "../api/client";
import { useApiForm } from "../api/use-api-form";
import { day } from "../format";
import { operatorZone, today } from "../operator-clock";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { Input } from "../ui/field";
import { Notice } from "../ui/notice";
import { OneOf } from "../ui/toggles";
import { PolicyFields, USUAL_POLICY, type RunPolicy } from "./policy-fields";
import { ScheduleForm } from "./schedule-form";

interface Props {
  trains: Partial<Pick<Batch, "trainIds" | "search">>;
  from: string;
  to: string;
  close: () => void;
}

export function RunForm(props: Props): ReactNode {
  const { trains, from, to, close } = props;
  const router = useRouter();
  const [repeats, setRepeats] = useState(false);
  const schedule = {
    ...USUAL_POLICY,
    ...trains,
    name: "Nightly",
    weekdays: WEEKDAYS,
    time: "02:00",
    timeZone: operatorZone(),
    daysAhead: 1,
    days: daysBetween(from, to) + 1,
  };
  return (
    <>
      <OneOf
        label="When"
        hideLabel
        value={repeats}
        options={[
          [false, "Now"],
          [true, "On a schedule"],
        ]}
        onChange={setRepeats}
      />
      {repeats ? (
        <ScheduleForm start={schedule} close={close} onSaved={() => router.push("/runs")} />
      ) : (
        <OnceForm {...props} />
      )}
    </>
  );
}

function OnceForm({ trains, from, to, close }: Props): ReactNode {
  const router = useRouter();
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    runSchema,
    { ...USUAL_POLICY, ...trains, name: "", from, to },
    (run) => call("startRun", run),
    ({ id }) => router.push(`/runs/${id}`),
  );
  const policy = useWatch({ control: form.control }) as RunPolicy;
  const first = useWatch({ control: form.control, name: "from" });
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <div className="toolbar items-start">
        <Input label="First day" type="date" fault={faultAt("from")} {...form.register("from")} />
        <Input label="Last day" type="date" fault={faultAt("to")} {...form.register("to")} />
        <Input
          label="Name"
          hint="Optional"
          className="w-32 flex-1"
          fault={faultAt("name")}
          {...form.register("name")}
        />
      </div>
      <PolicyFields
        value={policy}
        fault={faultAt("rule")}
        onChange={(chosen) => form.reset({ ...form.getValues(), ...chosen })}
      />
      {first && first < today() && (
        <Notice tone="warn">
          Trains before {day(today())} have left. They are planned on what they sold, where that is known, and
          stay out of Results.
        </Notice>
      )}
      <p className="text-soft">
        Each coming date is planned on its forecast. You review the drafts before any is published.
      </p>
      <DialogFooter error={faultAt("root")} onCancel={close}>
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Start planning
        </Button>
      </DialogFooter>
    </form>
  );
}
