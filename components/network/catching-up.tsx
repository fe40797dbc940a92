import { useEffect, useState, type ReactNode } from "react";
import { counted } from "@/lib/text";
import type { InputOf } from "../api/client";
import { useJob } from "../api/use-job";
import { refreshAll } from "../api/use-query";
import { ErrorNotice } from "../ui/notice";
import { Progress } from "../ui/progress";

const POLL_MS = 3000;

export const whilePending = ({ pending }: { pending: number }): number => (pending > 0 ? POLL_MS : 0);

interface Props {
  pending: number;
  input: InputOf<"refreshNetwork">;
}

/** Has a worker fill in the figures that a screen lacks, and shows how far it has got. */
export function CatchingUp({ pending, input }: Props): ReactNode {
  return pending > 0 && <Rounds {...{ pending, input }} />;
}

/** A change during a job can leave figures pending when it ends. Another job then follows. */
function Rounds(props: Props): ReactNode {
  const [round, setRound] = useState(0);
  // One query may see that all is done before the job is heard to end. The screen's other queries must then be read again too,
  // but only once those that appear at the same moment count as on screen.
  useEffect(() => () => void setTimeout(() => void refreshAll()), []);
  const goOn = (): void => void refreshAll().then(() => setTimeout(() => setRound(round + 1), POLL_MS));
  return <Round key={round} {...props} onDone={goOn} />;
}

function Round({ pending, input, onDone }: Props & { onDone: () => void }): ReactNode {
  const job = useJob("refreshNetwork", input, { onDone });
  return job.error ? (
    <ErrorNotice error={job.error} />
  ) : (
    <Progress
      label={`Working out ${counted(pending, "train")}. The figures are not complete yet.`}
      share={job.state?.progress ?? 0}
    />
  );
}
