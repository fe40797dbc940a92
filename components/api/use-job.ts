import { useEffect, useEffectEvent, useState } from "react";
import type { EndpointName } from "@/lib/api/endpoints";
import type { JobState } from "@/lib/schemas/results/jobs";
import { ApiError, call, type InputOf, type OutputOf } from "./client";
import { useQuery } from "./use-query";

type Starter = {
  [Name in EndpointName]: OutputOf<Name> extends { jobId: number } ? Name : never;
}[EndpointName];

export interface Job<Result> {
  state?: JobState<Result>;
  result?: Result;
  error?: Error;
  isRunning: boolean;
}

interface Options<Result> {
  onDone?: (result: Result) => void;
  /** A job that only informs the screen is cancelled once the screen no longer wants it. */
  outlivesScreen?: boolean;
}

const FIRST_POLL_MS = 60;
const SLOWEST_POLL_MS = 500;

/** Starts a job whenever its input changes, and follows it to its end. */
export function useJob<Result, Name extends Starter = Starter>(
  name: Name,
  input: InputOf<Name> | null,
  { onDone, outlivesScreen = false }: Options<Result> = {},
): Job<Result> {
  const key = input && JSON.stringify(input);
  const [seen, setSeen] = useState<{ key: string; state?: JobState<Result>; error?: Error }>();
  const finish = useEffectEvent((result: Result) => onDone?.(result));

  useEffect(() => {
    if (key === null) return;
    let isWanted = true;
    async function follow(): Promise<void> {
      const { jobId: id } = await call<Starter>(name, JSON.parse(key!) as InputOf<Name>);
      for (let wait = FIRST_POLL_MS; isWanted; wait = Math.min(SLOWEST_POLL_MS, wait * 1.3)) {
        await new Promise((resolve) => setTimeout(resolve, wait));
        const state = (await call("getJob", { id }).catch(passOutage)) as JobState<Result> | undefined;
        if (!state || !isWanted) continue;
        setSeen({ key: key!, state, error: state.failure ? new Error(state.failure) : undefined });
        if (state.status === "done") finish(state.result!);
        if (!isUnfinished(state)) return;
      }
      if (!outlivesScreen) await call("cancelJob", { id });
    }
    follow().catch((error: Error) => isWanted && setSeen({ key, error }));
    return () => {
      isWanted = false;
      setSeen(undefined);
    };
  }, [name, key, outlivesScreen]);

  const { state, error } = seen?.key === key ? seen : {};
  return {
    state,
    error,
    result: state?.result ?? undefined,
    isRunning: key !== null && !error && (!state || isUnfinished(state)),
  };
}

/** Follows a job that has been started, such as one that a URL names. */
export function useJobState(id: number | undefined): Pick<Job<unknown>, "state" | "error"> {
  const { data: state, error } = useQuery("getJob", id ? { id } : null, {
    pollMs: (job) => (isUnfinished(job) ? SLOWEST_POLL_MS : 0),
  });
  return { state, error: error ?? (state?.failure ? new Error(state.failure) : undefined) };
}

export function isUnfinished({ status }: Pick<JobState, "status">): boolean {
  return status === "queued" || status === "running";
}

/** A job goes on after a restart of the server or the database. */
function passOutage(error: unknown): undefined {
  if (!(error instanceof ApiError && error.body.code === "unavailable")) throw error;
}
