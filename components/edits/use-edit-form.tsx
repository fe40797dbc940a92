import { useState, type ReactNode } from "react";
import type { DefaultValues, FieldValues } from "react-hook-form";
import type { z } from "zod";
import { listedFew } from "@/lib/text";
import { ApiError } from "../api/client";
import { useApiForm, type ApiForm } from "../api/use-api-form";
import { Notice } from "../ui/notice";
import { mergeEdits } from "./merge-edits";

type Versioned<Values> = Values & { version?: number };

/** What keeps a save from losing anything unasked, or a colleague's work. */
export interface Guards {
  version: number | undefined;
  acceptLosses: Record<string, never>;
}

interface Options<Input, Output, Result> {
  schema: z.ZodType<Output, Input>;
  start: Versioned<Input>;
  /** Such as "train". */
  noun: string;
  save: (values: Output, guards: Guards) => Promise<Result>;
  /** For values that raise a question even if they lose nothing. */
  asksFirst?: (values: Output) => boolean;
  reload: () => Promise<Versioned<Input>>;
  describeChanges: (old: Output, now: Output) => (string | false)[];
  onSaved: (result: Result) => void;
}

export interface EditForm<Input extends FieldValues, Output> extends ApiForm<Input, Output> {
  /** What is stored, as far as this form knows. */
  stored: Versioned<Input>;
  /** The values that wait for a confirmation. */
  asking: Output | undefined;
  stopAsking: () => void;
  staleNotice: ReactNode;
}

const NAMED_CHANGES = 8;

const bringIntoView = (element: Element | null): void => void element?.scrollIntoView({ block: "center" });

/**
 * A form for something that others may be changing too. A save that would lose something is held for a confirmation. One from an older
 * copy is refused, and the colleague's changes are then laid into the form beside what was typed.
 */
export function useEditForm<Input extends FieldValues, Output extends FieldValues, Result extends object>({
  schema,
  start,
  noun,
  save,
  asksFirst,
  reload,
  describeChanges,
  onSaved,
}: Options<Input, Output, Result>): EditForm<Input, Output> {
  const [stored, setStored] = useState(start);
  const [asking, setAsking] = useState<Output>();
  const [changes, setChanges] = useState<string[]>([]);

  async function attempt(values: Output, base: Versioned<Input>): Promise<Result | undefined> {
    setChanges([]);
    if (asksFirst?.(values)) return void setAsking(values);
    try {
      return await save(values, { version: base.version, acceptLosses: {} });
    } catch (error) {
      if (error instanceof ApiError && error.body.losses) return void setAsking(values);
      if (!(error instanceof ApiError && error.body.currentVersion)) throw error;
    }
    const latest = await reload();
    const [old, now] = [schema.parse(base), schema.parse(latest)];
    const found = describeChanges(old, now).filter((change) => change !== false);
    setStored(latest);
    // A colleague who saved without changing anything is no reason to stop.
    if (found.length === 0) return attempt(values, latest);
    api.form.reset(mergeEdits(old, values, now) as unknown as Input, { keepDefaultValues: true });
    setChanges(found);
  }

  const api: ApiForm<Input, Output> = useApiForm(
    schema,
    start as DefaultValues<Input>,
    (values) => attempt(values, stored),
    (result) => result && onSaved(result),
  );
  return {
    ...api,
    stored,
    asking,
    stopAsking: () => setAsking(undefined),
    staleNotice: changes.length > 0 && (
      <Notice tone="warn">
        <span ref={bringIntoView} />
        <b>Nothing was saved yet.</b> While you were editing this {noun}, someone else{" "}
        {listedFew(changes, NAMED_CHANGES, "other change")}. The form now has their changes and yours, and
        yours where you both changed the same field. Check it, and save again.
      </Notice>
    ),
  };
}
