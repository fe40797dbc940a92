import clsx from "clsx";
import type { ReactNode } from "react";
import { weekdayName, WEEKDAYS } from "@/lib/service-date";

interface GroupProps<Value> {
  label: string;
  hideLabel?: boolean;
  options: readonly (readonly [Value, ReactNode])[];
}

function Group<Value>({
  label,
  hideLabel,
  options,
  isOn,
  onPress,
}: GroupProps<Value> & { isOn: (value: Value) => boolean; onPress: (value: Value) => void }): ReactNode {
  return (
    <div role="group" aria-label={label} className="flex flex-col items-start gap-1 print:hidden">
      {!hideLabel && <span className="text-soft text-xs font-medium">{label}</span>}
      <div className="bg-sunken flex flex-wrap gap-0.5 rounded-md p-0.5">
        {options.map(([value, text], index) => (
          <button
            key={index}
            type="button"
            aria-pressed={isOn(value)}
            onClick={() => onPress(value)}
            className={clsx(
              "inline-flex h-7 items-center gap-1.5 rounded px-2.5 whitespace-nowrap",
              isOn(value) ? "bg-card inset-ring-accent font-medium inset-ring" : "text-soft hover:text-ink",
            )}
          >
            {text}
          </button>
        ))}
      </div>
    </div>
  );
}

export function OneOf<const Value>({
  value,
  onChange,
  ...group
}: GroupProps<Value> & { value: Value; onChange: (value: Value) => void }): ReactNode {
  return <Group {...group} isOn={(option) => option === value} onPress={onChange} />;
}

export function SomeOf<Value>({
  value,
  onChange,
  ...group
}: GroupProps<Value> & { value: readonly Value[]; onChange: (value: Value[]) => void }): ReactNode {
  const toggled = (pressed: Value): Value[] =>
    group.options
      .map(([option]) => option)
      .filter((option) => value.includes(option) !== (option === pressed));
  return (
    <Group
      {...group}
      isOn={(option) => value.includes(option)}
      onPress={(pressed) => onChange(toggled(pressed))}
    />
  );
}

export const WEEKDAY_OPTIONS = WEEKDAYS.map((weekday) => [weekday, weekdayName(weekday)] as const);
