import clsx from "clsx";
import { useId, useState, type ComponentProps, type ReactNode } from "react";
import { groupBy } from "@/lib/collections";

export interface Labelled {
  label: string;
  /** For a control in a table, whose column names it. */
  hideLabel?: boolean;
  hint?: ReactNode;
  fault?: string;
  className?: string;
}

interface ControlProps {
  id: string;
  className: string;
  "aria-invalid": boolean;
  "aria-describedby"?: string;
}

export function Field({
  label,
  hideLabel,
  hint,
  fault,
  className,
  children,
}: Labelled & { children: (props: ControlProps) => ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className={clsx("relative flex max-w-full min-w-0 flex-col gap-1", className)}>
      <label htmlFor={id} className={hideLabel ? "sr-only" : "text-soft text-xs font-medium"}>
        {label}
      </label>
      {children({
        id,
        className: "control w-full",
        "aria-invalid": Boolean(fault),
        "aria-describedby": fault || hint ? `${id}-note` : undefined,
      })}
      {(fault || hint) && (
        <p
          id={`${id}-note`}
          role={fault ? "alert" : undefined}
          className={clsx("text-xs", fault ? "text-bad" : "text-soft")}
        >
          {fault || hint}
        </p>
      )}
    </div>
  );
}

export function Input({
  label,
  hideLabel,
  hint,
  fault,
  className,
  ...props
}: Labelled & ComponentProps<"input">): ReactNode {
  return (
    <Field {...{ label, hideLabel, hint, fault, className }}>
      {(control) => <input autoComplete="off" {...control} {...props} />}
    </Field>
  );
}

export function TextArea({
  label,
  hint,
  fault,
  className,
  ...props
}: Labelled & ComponentProps<"textarea">): ReactNode {
  return (
    <Field {...{ label, hint, fault, className }}>
      {(control) => <textarea rows={4} {...control} className="control h-auto w-full py-1.5" {...props} />}
    </Field>
  );
}

/** Each value with its text, and any heading under which it stands. */
export type Options<Value> = readonly (readonly [Value, string, string?])[];

interface SelectProps<Value> extends Labelled {
  value: Value;
  options: Options<Value>;
  onChange: (value: Value) => void;
}

/** Its values may be of any type. */
export function Select<const Value>({
  value,
  options,
  onChange,
  ...labelled
}: SelectProps<Value>): ReactNode {
  const chosen = options.findIndex(([option]) => option === value);
  return (
    <Field {...labelled}>
      {(control) => (
        <select
          {...control}
          value={chosen}
          onChange={({ target }) => onChange(options[Number(target.value)]![0])}
        >
          {chosen < 0 && (
            <option value={-1} disabled>
              Choose…
            </option>
          )}
          {[...groupBy(options.keys(), (index) => options[index]![2])].map(([heading, indexes]) => {
            const items = indexes.map((index) => (
              <option key={index} value={index}>
                {options[index]![1]}
              </option>
            ));
            return heading ? (
              <optgroup key={heading} label={heading}>
                {items}
              </optgroup>
            ) : (
              items
            );
          })}
        </select>
      )}
    </Field>
  );
}

export function Checkbox({
  label,
  hideLabel,
  ...props
}: Pick<Labelled, "hideLabel"> & { label: ReactNode } & ComponentProps<"input">): ReactNode {
  return (
    <label className="relative inline-flex min-h-8 items-center gap-2">
      <input type="checkbox" className="size-4 shrink-0" {...props} />
      <span className={clsx(hideLabel && "sr-only")}>{label}</span>
    </label>
  );
}

interface SettledProps extends Labelled, Omit<ComponentProps<"input">, "value" | "onChange"> {
  value: string | undefined;
  onChange: (value: string | undefined) => void;
}

/** Reports its text only on Enter or on leaving, for values that start work on the server. Blank is undefined. */
export function SettledInput({ value, onChange, fault, ...props }: SettledProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  const [complaint, setComplaint] = useState("");
  function settle(input: HTMLInputElement): void {
    setComplaint(input.validationMessage);
    if (input.validationMessage) return;
    if (draft !== undefined && draft !== (value ?? "")) onChange(draft.trim() || undefined);
    setDraft(undefined);
  }
  return (
    <Input
      {...props}
      fault={complaint || fault}
      value={draft ?? value ?? ""}
      onChange={({ target }) => {
        // A date that was picked is whole at once.
        const isPicked = props.type === "date" && target.value !== "" && target.validity.valid;
        setDraft(isPicked ? undefined : target.value);
        if (isPicked) onChange(target.value);
        if (target.validity.valid) setComplaint("");
      }}
      onBlur={({ target }) => settle(target)}
      onKeyDown={(event) => {
        if (event.key !== "Enter") return;
        event.preventDefault();
        settle(event.currentTarget);
      }}
    />
  );
}

export function DateInput(props: SettledProps): ReactNode {
  return <SettledInput type="date" min="1900-01-01" max="2199-12-31" className="w-36" {...props} />;
}

interface NumberProps
  extends Labelled, Pick<ComponentProps<"input">, "min" | "max" | "step" | "placeholder"> {
  value: number | undefined;
  onChange: (value: number | undefined) => void;
  /** 100 shows a share as a percentage. */
  scale?: number;
}

export function NumberInput({ value, onChange, scale = 1, ...props }: NumberProps): ReactNode {
  const tidy = (number: number): number => Number(number.toPrecision(12));
  return (
    <SettledInput
      type="number"
      min={0}
      className="w-28"
      {...props}
      value={value === undefined ? undefined : String(tidy(value * scale))}
      onChange={(text) => onChange(text === undefined ? undefined : tidy(Number(text) / scale))}
    />
  );
}
