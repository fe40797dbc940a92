import { NotFoundError } from "@/lib/errors";
import { byId } from "@/lib/schemas/common";
import { cancelledJobResult, jobResult } from "@/lib/schemas/results/jobs";
import { actorSchema, currentActor, requireRole } from "../operation/actor";
import { command, query } from "../operation/operation";
import { UNFINISHED } from "./queue";

export function secondsLeft(startedAt: Date | null, progress: number): number | null {
  const seconds = startedAt ? (Date.now() - startedAt.getTime()) / 1000 : 0;
  return progress > 0 && seconds > 1 ? Math.ceil((seconds * (1 - progress)) / progress) : null;
}

export const getJob = query({
  summary: "Get a job's progress and, once it is done, its result",
  input: byId,
  result: jobResult,
  async run({ id }, { db }) {
    const job = await db.job.findUnique({ where: { id }, omit: { input: true } });
    if (!job) throw new NotFoundError("job");
    const { kind, status, progress, stage, result, failure, startedAt } = job;

    return {
      id,
      kind,
      status: jobResult.shape.status.parse(status),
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
  result: cancelledJobResult,
  async run({ id }, { db }) {
    const job = await db.job.findUnique({ where: { id }, select: { actor: true } });
    if (!job) throw new NotFoundError("job");
    if (actorSchema.nullable().parse(job.actor)?.name !== currentActor().name) requireRole("planner");
    const { count } = await db.job.updateMany({
      where: { id, ...UNFINISHED },
      data: { status: "cancelled", finishedAt: new Date() },
    });
    return { cancelled: count === 1 };
  },
});
