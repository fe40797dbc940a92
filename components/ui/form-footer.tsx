import type { ReactNode } from "react";
import { useFormState, type FieldValues } from "react-hook-form";
import type { ApiForm } from "../api/use-api-form";
import { Button, ButtonLink } from "./button";
import { ErrorNotice } from "./notice";
import { useLeaveWarning } from "./use-leave-warning";

/** The end of a form that fills a page. */
export function FormFooter<Input extends FieldValues, Output>({
  api,
  save,
  back,
}: {
  api: ApiForm<Input, Output>;
  save: string;
  back: string;
}): ReactNode {
  const { isDirty, errors } = useFormState({ control: api.form.control });
  useLeaveWarning(isDirty);
  return (
    <>
      <ErrorNotice
        error={
          api.faultAt("root") ??
          (Object.keys(errors).length > 0 ? "Nothing was saved. Correct the marked fields." : undefined)
        }
      />
      <div className="toolbar">
        <Button type="submit" needs="planner" variant="primary" isBusy={api.isBusy}>
          {save}
        </Button>
        <ButtonLink href={back}>Cancel</ButtonLink>
      </div>
    </>
  );
}
