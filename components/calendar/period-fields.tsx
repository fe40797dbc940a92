import type { ChangeEvent, ReactNode } from "react";
import type { UseFormReturn } from "react-hook-form";
import { Input } from "../ui/field";

interface Period {
  first: string;
  last: string;
}

/** A form's first and last day. The last follows the first until it is set later. */
export function PeriodFields<Values extends Period, Output>({
  form: whole,
  faultAt,
}: {
  form: UseFormReturn<Values, unknown, Output>;
  faultAt: (path: string) => string | undefined;
}): ReactNode {
  const form = whole as unknown as UseFormReturn<Period>;
  function follow({ target }: ChangeEvent<HTMLInputElement>): void {
    if (form.getValues("last") < target.value) form.setValue("last", target.value);
  }
  return (
    <div className="grid grid-cols-2 gap-3">
      <Input
        label="First day"
        type="date"
        fault={faultAt("first")}
        {...form.register("first", { onBlur: follow })}
      />
      <Input label="Last day" type="date" fault={faultAt("last")} {...form.register("last")} />
    </div>
  );
}
