import type { ReactNode } from "react";
import type { PlanStatus } from "@/lib/schemas/plan-statuses";
import type { ChangedInput, PlanSummary } from "@/lib/schemas/results/plans";
import { listed } from "@/lib/text";
import { day } from "../format";
import { Badge, type Tone } from "../ui/notice";

export const STATUS_LABELS: Record<PlanStatus, string> = {
  draft: "Draft",
  published: "Published",
  superseded: "Superseded",
  withdrawn: "Withdrawn",
};
const TONES: Record<PlanStatus, Tone> = {
  draft: "info",
  published: "good",
  superseded: "plain",
  withdrawn: "plain",
};

export function describeChanges(inputs: ChangedInput[]): string {
  return inputs.includes("train") ? "train deleted" : `${listed(inputs)} changed`;
}

export function planSubject({
  trainName,
  className,
  date,
}: Pick<PlanSummary, "trainName" | "className" | "date">): string {
  return [trainName, className, date ? day(date) : "any day"].filter(Boolean).join(", ");
}

export function PlanBadges({
  status,
  changedInputs = [],
}: {
  status: PlanStatus;
  changedInputs?: ChangedInput[];
}): ReactNode {
  return (
    <span className="inline-flex flex-wrap gap-1 align-middle tracking-normal">
      <Badge tone={TONES[status]}>{STATUS_LABELS[status]}</Badge>
      {changedInputs.length > 0 && <Badge tone="warn">Stale: {describeChanges(changedInputs)}</Badge>}
    </span>
  );
}
