import { randomUUID } from "node:crypto";
import { mkdir, open, rm, type FileHandle } from "node:fs/promises";
import { join } from "node:path";
import { dataFolder } from "@/lib/runtime/settings";

const LIMITS = {
  /** For each download. A reader that keeps up never needs the disk. */
  memoryBytes: 4 * 2 ** 20,
  /** For all downloads together. Beyond it, each waits for its reader. */
  diskBytes: 4 * 2 ** 30,
  /** A reader that takes nothing for this long is cut off. */
  pauseMs: 600_000,
};

let bytesOnDisk = 0;

/** Chunks in order, in memory or at a place in a file. The file has no name, so not even a crash leaves it behind. */
class Backlog {
  private readonly chunks: (Uint8Array | { position: number; length: number })[] = [];
  private inMemory = 0;
  private written = 0;
  private file?: FileHandle;

  constructor(private readonly limits: typeof LIMITS) {}

  get isEmpty(): boolean {
    return this.chunks.length === 0;
  }

  get hasRoom(): boolean {
    return this.inMemory < this.limits.memoryBytes || bytesOnDisk < this.limits.diskBytes;
  }

  async add(chunk: Uint8Array): Promise<void> {
    const { length } = chunk;
    if (this.inMemory < this.limits.memoryBytes) {
      this.inMemory += length;
      this.chunks.push(chunk);
      return;
    }
    if (!this.file) {
      // The system's temporary folder is often in memory.
      await mkdir(dataFolder(), { recursive: true, mode: 0o700 });
      const path = join(dataFolder(), `download-${randomUUID()}`);
      this.file = await open(path, "ax+", 0o600);
      await rm(path);
    }
    await this.file.appendFile(chunk);
    this.chunks.push({ position: this.written, length });
    this.written += length;
    bytesOnDisk += length;
  }

  async take(): Promise<Uint8Array> {
    const chunk = this.chunks.shift()!;
    if ("position" in chunk)
      return (await this.file!.read({ ...chunk, buffer: Buffer.allocUnsafe(chunk.length) })).buffer;
    this.inMemory -= chunk.length;
    return chunk;
  }

  async close(): Promise<void> {
    bytesOnDisk -= this.written;
    this.written = 0;
    await this.file?.close();
  }
}

/** Reads a stream as fast as it comes, so that a slow or paused reader does not hold the thread that makes it. */
export function spooled(
  source: ReadableStream<Uint8Array>,
  given: Partial<typeof LIMITS> = {},
): ReadableStream<Uint8Array> {
  const limits = { ...LIMITS, ...given };
  const backlog = new Backlog(limits);
  const reader = source.getReader();
  let [isComplete, isClosed] = [false, false];
  let filling: Promise<void>;
  let pause: NodeJS.Timeout | undefined;
  const waiting: (() => void)[] = [];
  const changed = (): void => waiting.splice(0).forEach((resume) => resume());
  async function until(isSo: () => boolean): Promise<void> {
    while (!isClosed && !isSo()) await new Promise<void>((resume) => waiting.push(resume));
  }

  async function fill(): Promise<void> {
    for (let next; !(next = await reader.read()).done; changed()) {
      await until(() => backlog.hasRoom);
      await backlog.add(next.value);
    }
    isComplete = true;
    changed();
  }

  async function close(): Promise<void> {
    isClosed = true;
    clearTimeout(pause);
    changed();
    await Promise.allSettled([reader.cancel(), filling]);
    await backlog.close().catch(() => {});
  }

  function fail(controller: ReadableStreamDefaultController, error: unknown): void {
    controller.error(error);
    void close();
  }

  return new ReadableStream<Uint8Array>({
    start(controller) {
      filling = fill().catch((error: unknown) => fail(controller, error));
    },
    async pull(controller) {
      clearTimeout(pause);
      await until(() => isComplete || !backlog.isEmpty);
      if (isClosed) return;
      if (backlog.isEmpty) return close().then(() => controller.close());
      pause = setTimeout(
        () => fail(controller, new Error("The download was paused too long")),
        limits.pauseMs,
      );
      pause.unref();
      controller.enqueue(await backlog.take());
      changed();
    },
    cancel: close,
  });
}
