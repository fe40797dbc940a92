import { X } from "lucide-react";
import type { ReactNode } from "react";
import type { PlanSettings } from "@/lib/schemas/plan-settings";
import { Button } from "../../ui/button";
import type { DescribedLimit } from "./describe-settings";

export function LimitList({
  label,
  limits,
  onLift,
}: {
  label: string;
  limits: DescribedLimit[];
  onLift: (changes: PlanSettings) => void;
}): ReactNode {
  return (
    <ul aria-label={label} className="flex max-h-56 flex-wrap gap-2 overflow-y-auto">
      {limits.map(({ text, lifted }, index) => (
        <li key={index} className="bg-tint flex items-center rounded-md pl-2.5">
          {text}
          <Button icon={X} label={`Lift: ${text}`} onClick={() => onLift(lifted)} />
        </li>
      ))}
    </ul>
  );
}
