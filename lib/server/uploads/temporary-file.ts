import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { SourceFile } from "@/lib/files/table/source-file";

/** The readers go through a file more than once, so they take it from disk. */
export async function withTemporaryFile<Result>(
  name: string,
  content: string | Uint8Array,
  use: (source: SourceFile) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), "railquota-"));
  try {
    const path = join(folder, "content");
    await writeFile(path, content);
    return await use({ name, path });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
