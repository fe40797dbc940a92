import { z } from "zod";
import { figure, named, words } from "./common";

export const startedJobResult = named("StartedJob", z.object({ jobId: figure }));
export const cancelledJobResult = named("CancelledJob", z.object({ cancelled: z.boolean() }));

export const progressFields = {
  progress: figure.describe("From 0 to 1"),
  secondsLeft: figure.nullable().describe("Null until there is enough progress to judge by"),
};

export const jobResult = named(
  "Job",
  z.object({
    id: figure,
    kind: words,
    status: z.enum(["queued", "running", "done", "failed", "cancelled"]),
    ...progressFields,
    stage: words,
    result: z.unknown().optional(),
    failure: words.nullable(),
  }),
);
export type JobState<Result = unknown> = z.output<typeof jobResult> & { result?: Result | null };
