import { zodResolver } from "@hookform/resolvers/zod";
import type { FormEventHandler } from "react";
import {
  get,
  useForm,
  type DefaultValues,
  type FieldValues,
  type Path,
  type UseFormReturn,
} from "react-hook-form";
import type { z } from "zod";
import { messageOf } from "@/lib/errors";
import { ApiError } from "./client";
import { refreshAll } from "./use-query";

export interface ApiForm<Input extends FieldValues, Output> {
  form: UseFormReturn<Input, unknown, Output>;
  onSubmit: FormEventHandler;
  /** A field's fault, found here or by the server. "root" holds those of no one field. */
  faultAt: (path: string) => string | undefined;
  isBusy: boolean;
}

/** A form that is checked by the server's own schema, and again by the server. */
export function useApiForm<Input extends FieldValues, Output extends FieldValues, Result>(
  schema: z.ZodType<Output, Input>,
  defaultValues: DefaultValues<Input>,
  /** `button` is the name of the one that was pressed. */
  save: (values: Output, button: string | undefined) => Promise<Result> | Result,
  onSaved?: (result: Result) => void,
): ApiForm<Input, Output> {
  const form = useForm<Input, unknown, Output>({ resolver: zodResolver(schema), defaultValues });
  const { errors, isSubmitting } = form.formState;
  const submit = form.handleSubmit(async (values, event) => {
    try {
      const saving = save(
        values,
        (event?.nativeEvent as SubmitEvent).submitter?.getAttribute("name") ?? undefined,
      );
      const result = await saving;
      if (saving instanceof Promise) await refreshAll();
      onSaved?.(result);
    } catch (error) {
      const fields = Object.entries((error instanceof ApiError && error.body.fields) || {}).filter(
        ([path]) => form.getValues(path as Path<Input>) !== undefined,
      );
      for (const [path, message] of fields)
        form.setError(path as Path<Input>, { message }, { shouldFocus: true });
      if (fields.length === 0) form.setError("root", { message: messageOf(error) });
    }
  });
  return {
    form,
    onSubmit(event) {
      // A dialog's form is, to React, inside the form that opened it.
      event.stopPropagation();
      void submit(event);
    },
    faultAt: (path) => get(errors, `${path}.message`) ?? get(errors, `${path}.root.message`),
    isBusy: isSubmitting,
  };
}

/** For `register`: a blank number is null. */
export const NUMBER_OR_NULL = {
  setValueAs: (value: unknown): number | null =>
    value === "" || value === null || value === undefined ? null : Number(value),
};
export const TEXT_OR_NULL = { setValueAs: (value: string | null): string | null => value || null };
