import { ChevronLeft, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { unique } from "@/lib/collections";
import { addDays, daysBetween } from "@/lib/service-date";
import { Button } from "../ui/button";
import { DateInput, Select } from "../ui/field";
import type { Days } from "./addresses";
import { windowName } from "./words";

const WINDOWS = [30, 60, 120, 180, 240, 360];

export function PeriodFields({
  days,
  onChange,
}: {
  days: Required<Days>;
  onChange: (days: Days) => void;
}): ReactNode {
  const { from, to, within } = days;
  const length = Math.max(0, daysBetween(from, to));
  // The period keeps its length when its first day moves.
  const startOn = (first: string | undefined): void =>
    onChange({ from: first, to: first && length > 0 ? addDays(first, length) : undefined });
  return (
    <>
      <div className="flex items-end gap-1">
        <Button icon={ChevronLeft} label="Earlier" onClick={() => startOn(addDays(from, -length - 1))} />
        <DateInput className="w-32 sm:w-36" label="First day" value={from} onChange={startOn} />
        <DateInput
          className="w-32 sm:w-36"
          label="Last day"
          value={to}
          onChange={(last) => onChange({ from, to: last })}
        />
        <Button icon={ChevronRight} label="Later" onClick={() => startOn(addDays(from, length + 1))} />
      </div>
      <Select
        label="Other trains within"
        value={within}
        options={unique([...WINDOWS, within]).map((minutes) => [minutes, windowName(minutes)] as const)}
        onChange={(minutes) => onChange({ within: minutes })}
      />
    </>
  );
}
