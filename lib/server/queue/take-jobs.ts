import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Logger, runTaskList, type WorkerEvents, type WorkerPool } from "graphile-worker";
import { log } from "@/lib/runtime/log";
import { store } from "../db/database";
import { freeAbandonedJobs, Presence } from "./presence";
import { dispatch, queueName, queueSchema, type JobKind } from "./queue";
import { repeat } from "./repeat";
import { hasCrashed, runJob, type JobHandlers } from "./run-job";
import { Turns } from "./turns";

/** Some kinds of job, and how many of them run at once. */
export interface Lane {
  kinds: readonly JobKind[];
  atOnce: number;
}

/** One of graphile-worker's pools. It is replaced after losing the database, since it may have lost track of a job. */
interface Pool {
  lane: Lane;
  inner: WorkerPool;
  jobs: Set<Promise<void>>;
  isBroken: boolean;
}

const UPKEEP_MS = 2000;
/** When the process stops, a job that needs longer than this goes back to the queue. */
const GRACE_MS = 1000;

const LOGGER = new Logger(() => (_, message) => log.debug({ message }, "queue"));
const QUIET = { ref: false };

/** Runs jobs until the function that it gives is called. A job that a worker died of runs alone among all that takes `turns`. */
export async function takeJobs(
  handlers: JobHandlers,
  lanes: readonly Lane[],
  { turns = new Turns(), isWorker = false } = {},
): Promise<() => Promise<void>> {
  const schema = await queueSchema(store());
  const stopping = new AbortController();
  const presence = new Presence(isWorker);
  const retiring = new Set<Pool>();

  async function take(id: number): Promise<void> {
    let stop!: () => void;
    const stopped = new Promise<void>((resolve) => (stop = resolve));
    stopping.signal.addEventListener("abort", stop);
    try {
      await turns.take(await hasCrashed(id), async () => {
        if (!stopping.signal.aborted) await runJob(id, handlers, stopped);
      });
      // Handing it over anew, in place of failing it, spares it the library's wait before a retry.
      if (stopping.signal.aborted) await dispatch(store(), [id]);
    } finally {
      stopping.signal.removeEventListener("abort", stop);
    }
  }

  function open(lane: Lane): Pool {
    const events = new EventEmitter() as WorkerEvents;
    const jobs = new Set<Promise<void>>();
    function task(payload: unknown): Promise<void> {
      const job = take((payload as { id: number }).id).finally(() => jobs.delete(job));
      jobs.add(job);
      return job;
    }
    const inner = runTaskList(
      {
        schema,
        events,
        concurrency: lane.atOnce,
        logger: LOGGER,
        noHandleSignals: true,
        // Unbatched, a failure to note a job's end would be an unhandled rejection.
        preset: { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } },
      },
      Object.fromEntries(lane.kinds.map((kind) => [queueName(kind), task])),
      store().sql,
    );
    const pool = { lane, inner, jobs, isBroken: false };
    for (const event of ["worker:getJob:error", "pool:gracefulShutdown"] as const)
      events.on(event, () => (pool.isBroken = true));
    inner.promise.catch(() => {});
    return pool;
  }

  /** Its lock stays until its jobs are over. The library's own promise may never settle once it has lost the database. */
  async function close(pool: Pool): Promise<void> {
    retiring.add(pool);
    const closed = Promise.resolve(
      pool.inner._shuttingDown ? undefined : pool.inner.gracefulShutdown(),
    ).catch(() => {});
    await Promise.allSettled(pool.jobs);
    await Promise.race([closed, sleep(GRACE_MS, undefined, QUIET)]);
    retiring.delete(pool);
  }

  let pools = lanes.map(open);
  const showPresence = (): Promise<void> =>
    presence.show([...pools, ...retiring].map(({ inner }) => inner.id));
  const stopUpkeep = repeat(UPKEEP_MS, async () => {
    await showPresence();
    await dispatch(store());
    pools = pools.map((pool) => {
      if (!pool.isBroken) return pool;
      void close(pool);
      return open(pool.lane);
    });
    await showPresence();
    if ((await freeAbandonedJobs(store())) > 0)
      for (const { inner, lane, isBroken } of pools) if (!isBroken) inner.nudge(lane.atOnce);
  });

  return async () => {
    await stopUpkeep();
    const closed = Promise.all(pools.map(close));
    await Promise.race([closed, sleep(GRACE_MS, undefined, QUIET)]);
    stopping.abort();
    await Promise.allSettled([closed, ...[...retiring].flatMap(({ jobs }) => [...jobs])]);
    presence.end();
  };
}
