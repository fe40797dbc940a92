import { createReadStream } from "node:fs";
import { open, stat } from "node:fs/promises";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { codeOf, InputError } from "@/lib/errors";
import { LIMITS, sizeInWords } from "../limits";

/** A file on disk, and the name by which its owner knows it. */
export interface SourceFile {
  name: string;
  path: string;
}

/** Bytes that can be read from the start any number of times. Progress runs from 0 to 1. */
export type Bytes = (onProgress?: (share: number) => void) => AsyncIterable<Buffer>;

export function unreadable(error: unknown): unknown {
  const code = codeOf(error) ?? "";
  if (code.startsWith("Z_")) return new InputError("the compressed data is damaged or cut short");
  const cause = {
    ENOENT: "no such file",
    ENOTDIR: "no such file",
    EISDIR: "this is a folder, not a file",
    EACCES: "no permission to read it",
  }[code];
  return cause ? new InputError(cause) : error;
}

export function tooLarge(what: string, limit: number, advice: string): InputError {
  return new InputError(`${what} is larger than the limit of ${sizeInWords(limit)}. ${advice}`);
}

async function isGzip(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0);
    return buffer[0] === 0x1f && buffer[1] === 0x8b;
  } finally {
    await file.close();
  }
}

/** A file's content, unpacked if it is gzipped, and a rough figure for its length. */
export async function openBytes(path: string): Promise<{ bytes: Bytes; roughSize: number }> {
  const [{ size }, gzipped] = await Promise.all([stat(path), isGzip(path)]).catch((error: unknown) => {
    throw unreadable(error);
  });
  const refusal = tooLarge(
    gzipped ? "unpacked, the file" : "the file",
    LIMITS.unpackedBytes,
    "Split it, for example by year.",
  );
  if (size > LIMITS.unpackedBytes) throw refusal;

  async function* bytes(onProgress?: (share: number) => void): AsyncGenerator<Buffer> {
    const file = createReadStream(path);
    // A failure reaches the loop below through the last stream.
    const stream = gzipped ? pipeline(file, createGunzip({ chunkSize: 1 << 16 }), () => {}) : file;
    let length = 0;
    try {
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        if ((length += chunk.length) > LIMITS.unpackedBytes) throw refusal;
        onProgress?.(file.bytesRead / size);
        yield chunk;
      }
    } catch (error) {
      throw unreadable(error);
    }
  }
  return { bytes, roughSize: gzipped ? size * 10 : size };
}

/** The start of the bytes: at least `length` of them, unless there are fewer. */
export async function readHead(bytes: Bytes, length: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of bytes()) {
    chunks.push(chunk);
    if ((length -= chunk.length) <= 0) break;
  }
  return Buffer.concat(chunks);
}
