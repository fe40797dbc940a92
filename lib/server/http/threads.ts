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

export interface Task {
  name: EndpointName;
  url: string;
  body: Uint8Array;
  actor: Actor | null;
  requestId?: string;
  /** A download sends its head through the port, and then its bytes. */
  stream?: { port: MessagePort; bytes: WritableStream<Uint8Array> };
}

export interface Answer {
  status: number;
  headers: [string, string][];
  body?: ArrayBuffer;
}

const TIME_LIMIT_SECONDS = 60;
const MEMORY_LIMIT_MB = 2048;
const MAX_WAITING = 200;
const IDLE_MS = 120_000;

/** Runs heavy operations away from the thread that serves pages. Downloads have their own, since a reader may be slow. */
export class Threads {
  private readonly pools: Record<Heavy, Piscina<Task, Answer>>;

  constructor(databaseUrl: string) {
    const pool = (minThreads: number): Piscina<Task, Answer> =>
      new Piscina<Task, Answer>({
        filename: join(packageRoot(), "dist", "thread.js"),
        workerData: databaseUrl,
        minThreads,
        maxThreads: Math.min(8, availableParallelism() + 1),
        maxQueue: MAX_WAITING,
        idleTimeout: IDLE_MS,
        // An idle thread must still hear from its database connections.
        atomics: "disabled",
        resourceLimits: { maxOldGenerationSizeMb: MEMORY_LIMIT_MB },
      }).on("error", () => {});
    this.pools = { computation: pool(1), download: pool(0) };
  }

  async run(kind: Heavy, task: Task): Promise<Response> {
    const pool = this.pools[kind];
    if (pool.queueSize >= MAX_WAITING)
      return refusal(
        { code: "unavailable", message: "RailQuota is busy. Try again in a moment." },
        { "Retry-After": "5" },
      );
    const overtime = new AbortController();
    const timer = setTimeout(() => overtime.abort(), TIME_LIMIT_SECONDS * 1000);
    try {
      if (kind === "download") return await stream(pool, task, overtime.signal);
      const { body, ...head } = await pool.run(task, { signal: overtime.signal });
      return new Response(body, head);
    } catch (error) {
      if (!overtime.signal.aborted && codeOf(error) !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      throw new TooLargeError(
        `This needs more than the limit of ${TIME_LIMIT_SECONDS} seconds or ${MEMORY_LIMIT_MB} MB. Ask for less at once.`,
      );
    } finally {
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.pools).map((pool) => pool.destroy()));
  }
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
  return new Response(readable, await Promise.race([head, running]).finally(() => port1.close()));
}
