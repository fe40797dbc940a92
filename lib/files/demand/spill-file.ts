import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const BLOCK_RECORDS = 1024;

/**
 * Sorts fixed-width records of numbers into buckets on disk, so that a file in any order can be summed one
 * bucket at a time. The file is unlinked as soon as it is open: even a killed process leaves nothing.
 */
export class SpillFile {
  private descriptor: number | undefined;
  private blockCount = 0;
  private readonly buckets: { block: Float64Array; length: number; written: number[] }[];

  constructor(
    readonly bucketCount: number,
    private readonly width: number,
  ) {
    this.buckets = Array.from({ length: bucketCount }, () => ({
      block: new Float64Array(BLOCK_RECORDS * width),
      length: 0,
      written: [],
    }));
  }

  add(bucketIndex: number, record: readonly number[]): void {
    const bucket = this.buckets[bucketIndex]!;
    for (let index = 0; index < this.width; index++) bucket.block[bucket.length++] = record[index]!;
    if (bucket.length < bucket.block.length) return;
    this.descriptor ??= openUnlinked();
    writeFileSync(this.descriptor, bucket.block);
    bucket.written.push(this.blockCount++);
    bucket.length = 0;
  }

  /** A bucket's records, end to end, in the order added. Each block is valid until the next is asked for. */
  *blocks(bucketIndex: number): Generator<Float64Array> {
    const { block, length, written } = this.buckets[bucketIndex]!;
    const buffer = new Float64Array(block.length);
    for (const position of written) {
      readSync(this.descriptor!, buffer, 0, buffer.byteLength, position * buffer.byteLength);
      yield buffer;
    }
    yield block.subarray(0, length);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

function openUnlinked(): number {
  const path = join(tmpdir(), `railquota-${randomUUID()}`);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}
