import { NotFoundError } from "@/lib/errors";
import { byId } from "@/lib/schemas/common";
import { currentActor, requireRole, type Actor } from "../access/actor";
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

export function secondsLeft(startedAt: Date | null, progress: number): number | null {
  const seconds = startedAt ? (Date.now() - startedAt.getTime()) / 1000 : 0;
  return progress > 0 && seconds > 1 ? Math.ceil((seconds * (1 - progress)) / progress) : null;
}

export const getJob = query({
  summary: "Get a job's progress and, once it is done, its result",
  input: byId,
  async run({ id }, { db }): Promise<JobState> {
    const job = await db.job.findUnique({ where: { id }, omit: { input: true } });
    if (!job) throw new NotFoundError("job");
    const { kind, status, progress, stage, result, failure, startedAt } = job;

    return {
      id,
      kind,
      status: status as JobState["status"],
      progress,
      stage,
      secondsLeft: status === "running" ? secondsLeft(startedAt, progress) : null,
      result,
      failure,
    };
  },
});

export const cancelJob = command({
  summary: "Cancel a job that has not finished. Another person's needs a planner",
  role: "viewer",
  unaudited: true,
  input: byId,
  async run({ id }, { db }) {
    const job = await db.job.findUnique({ where: { id }, select: { actor: true } });
    if (!job) throw new NotFoundError("job");
    if ((job.actor as Actor | null)?.name !== currentActor().name) requireRole("planner");
    const { count } = await db.job.updateMany({
      where: { id, status: { in: ["queued", "running"] } },
      data: { status: "cancelled", finishedAt: new Date() },
    });
    return { cancelled: count === 1 };
  },
});
