import { NotFoundError } from "@/lib/errors";
import { byId } from "@/lib/schemas/common";
import { command, query } from "../operation";

export interface JobState<Result = unknown> {
  id: number;
  kind: string;
  status: "queued" | "running" | "done" | "failed" | "cancelled";
  /** From 0 to 1. */
  progress: number;
  stage: string;
  /** Null until there is enough progress to judge by. */
  secondsLeft: number | null;
  result: Result | null;
  failure: string | null;
}

export const getJob = query({
  summary: "Get a job's progress and, once it is done, its result",
  input: byId,
  async run({ id }, { db }): Promise<JobState> {
    const job = await db.job.findUnique({ where: { id }, omit: { input: true } });
    if (!job) throw new NotFoundError("job");
    const { kind, status, progress, stage, result, failure, startedAt } = job;
    const seconds = (Date.now() - (startedAt?.getTime() ?? Date.now())) / 1000;
    const secondsLeft =
      status === "running" && progress > 0 && seconds > 1
        ? Math.ceil((seconds * (1 - progress)) / progress)
        : null;
    return { id, kind, status: status as JobState["status"], progress, stage, secondsLeft, result, failure };
  },
});

export const cancelJob = command({
  summary: "Cancel a job that has not finished",
  input: byId,
  async run({ id }, { db }) {
    const { count } = await db.job.updateMany({
      where: { id, status: { in: ["queued", "running"] } },
      data: { status: "cancelled", finishedAt: new Date() },
    });
    return { cancelled: count === 1 };
  },
});
