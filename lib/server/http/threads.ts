import { once } from "node:events";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { MessageChannel, type MessagePort, type Transferable } from "node:worker_threads";
import { Piscina } from "piscina";
import type { EndpointName } from "@/lib/api/endpoints";
import { codeOf, TooLargeError } from "@/lib/errors";
import { packageRoot } from "@/lib/runtime/settings";
import type { Actor } from "../operation/actor";
import type { Heavy } from "../operation/operation";
import { refusal } from "./error-response";
import { spooled } from "./spool";

export interface Task {
  name: EndpointName;
  url: string;
  body: Uint8Array;
  actor: Actor | null;
  requestId?: string;
  /** Shared with the thread, which writes the time at which it begins. */
  startedAt: BigInt64Array;
  /** A download sends its head through the port, and then its bytes. */
  stream?: { port: MessagePort; bytes: WritableStream<Uint8Array> };
}

export interface Answer {
  status: number;
  headers: [string, string][];
  body?: ArrayBuffer;
}

const TIME_LIMIT_SECONDS = 60;
/** From 2,048 on, V8 lets its heap grow fourfold between collections, and below that twofold at most. */
export const MEMORY_LIMIT_MB = 2000;
const MAX_WAITING = 200;
const IDLE_MS = 120_000;

/** Runs heavy operations away from the thread that serves pages. Downloads have their own, so that long ones hold up no screen. */
export class Threads {
  private readonly pools: Record<Heavy, Piscina<Task, Answer>>;

  constructor(
    databaseUrl: string,
    private readonly limits = {
      seconds: TIME_LIMIT_SECONDS,
      threads: Math.min(8, availableParallelism() + 1),
    },
  ) {
    const pool = (minThreads: number): Piscina<Task, Answer> =>
      new Piscina<Task, Answer>({
        filename: join(packageRoot(), "dist", "thread.js"),
        workerData: databaseUrl,
        minThreads,
        maxThreads: limits.threads,
        maxQueue: MAX_WAITING,
        idleTimeout: IDLE_MS,
        // An idle thread must still hear from its database connections.
        atomics: "disabled",
        resourceLimits: { maxOldGenerationSizeMb: MEMORY_LIMIT_MB },
      }).on("error", () => {});
    this.pools = { computation: pool(1), download: pool(0) };
  }

  async run(kind: Heavy, request: Omit<Task, "startedAt">): Promise<Response> {
    const pool = this.pools[kind];
    if (pool.queueSize >= MAX_WAITING) return busy();
    const task = { ...request, startedAt: new BigInt64Array(new SharedArrayBuffer(8)) };
    const startedAt = (): number => Number(Atomics.load(task.startedAt, 0));
    const limitMs = this.limits.seconds * 1000;
    const overtime = new AbortController();
    // The wait for a thread has the same limit, and does not count against the work.
    let timer = setTimeout(function check() {
      const left = startedAt() + limitMs - Date.now();
      if (left > 0) timer = setTimeout(check, left);
      else overtime.abort();
    }, limitMs);
    try {
      if (kind === "download") return await stream(pool, task, overtime.signal);
      const { body, ...head } = await pool.run(task, { signal: overtime.signal });
      return new Response(body, head);
    } catch (error) {
      if (!overtime.signal.aborted && codeOf(error) !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      if (startedAt() === 0) return busy();
      throw new TooLargeError(
        `This needs more than the limit of ${this.limits.seconds} seconds or ${MEMORY_LIMIT_MB} MB. Ask for less at once.`,
      );
    } finally {
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.pools).map((pool) => pool.destroy()));
  }
}

function busy(): Response {
  return refusal(
    { code: "unavailable", message: "RailQuota is busy. Try again in a moment." },
    { "Retry-After": "5" },
  );
}

async function stream(pool: Piscina<Task, Answer>, task: Task, signal: AbortSignal): Promise<Response> {
  const { port1, port2: port } = new MessageChannel();
  let fail: (error: unknown) => void;
  const { readable, writable: bytes } = new TransformStream<Uint8Array, Uint8Array>({
    start: (controller) => void (fail = (error) => controller.error(error)),
  });
  const head = once(port1, "message").then(([answer]) => answer as Answer);
  const running = pool.run(
    { ...task, stream: { port, bytes } },
    { signal, transferList: [port, bytes] as Transferable[] as never },
  );
  running.catch((error: unknown) => fail(error));
  const answer = await Promise.race([head, running]).finally(() => port1.close());
  return new Response(spooled(readable), answer);
}
