import { setTimeout as sleep } from "node:timers/promises";
import { log } from "@/lib/runtime/log";
import { isDatabaseAway } from "../db/database";
/** No failure ends a worker or holds up its other work. Whatever failed is tried again the next time. */
export async function attempt(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    log[isDatabaseAway(error) ? "debug" : "error"]({ error }, "worker failed, and will try again");
  }
}

/** Does some work now and then again and again, never twice at once. The function that it gives stops that, and waits for the last. */
export function repeat(pauseMs: number, work: () => Promise<unknown>): () => Promise<void> {
  const stop = new AbortController();
  const loop = (async () => {
    while (!stop.signal.aborted) {
      await attempt(work);
      await sleep(pauseMs, undefined, { signal: stop.signal }).catch(() => {});
    }
  })();
  return () => {
    stop.abort();
    return loop;
  };
}
