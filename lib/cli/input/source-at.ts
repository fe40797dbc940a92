import { createReadStream, createWriteStream, mkdtempSync, rmSync } from "node:fs";
import { stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { entryOf } from "@/lib/collections";
import type { SourceFile } from "@/lib/files/table/source-file";

const opened = new Map<string, Promise<SourceFile>>();

/** A file named on the command line. Readers go through a file more than once, so a pipe or "-" is copied, once. */
export function sourceAt(path: string): Promise<SourceFile> {
  return entryOf(opened, path, () => open(path));
}

async function open(path: string): Promise<SourceFile> {
  const isInput = path === "-" || path === "/dev/stdin";
  if (!isInput && !(await stat(path).catch(() => undefined))?.isFIFO()) return { name: path, path };
  const folder = mkdtempSync(join(tmpdir(), "railquota-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  const copy = join(folder, "input");
  await pipeline(isInput ? process.stdin : createReadStream(path), createWriteStream(copy));
  return { name: isInput ? "standard input" : path, path: copy };
}
