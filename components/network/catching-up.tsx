import type { ReactNode } from "react";
import { counted } from "@/lib/text";
import type { InputOf } from "../api/client";
import { useJob } from "../api/use-job";
import { refreshAll } from "../api/use-query";
import { ErrorNotice } from "../ui/notice";
import { Progress } from "../ui/progress";

const POLL_MS = 3000;

export const whilePending = ({ pending }: { pending: number }): number => (pending > 0 ? POLL_MS : 0);

/** Has a worker fill in the figures that a screen lacks, and shows how far it has got. */
export function CatchingUp({
  pending,
  input,
}: {
  pending: number;
  input: InputOf<"refreshNetwork">;
}): ReactNode {
  const job = useJob("refreshNetwork", pending > 0 ? input : null, { onDone: () => void refreshAll() });
  if (pending === 0) return null;
  return job.error ? (
    <ErrorNotice error={job.error} />
  ) : (
    <Progress
      label={`Working out ${counted(pending, "train")}. The figures are not complete yet.`}
      share={job.state?.progress ?? 0}
    />
  );
}
