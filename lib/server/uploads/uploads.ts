import { randomUUID } from "node:crypto";
import {
  closeSync,
  createWriteStream,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "@/lib/errors";
import { LIMITS } from "@/lib/files/limits";
import type { ProblemRow } from "@/lib/files/records/ledger";
import { tooLarge, type SourceFile } from "@/lib/files/table/source-file";
import { BYTE_ORDER_MARK, toCsv, type Cell } from "@/lib/files/write/csv";
import { dataFolder } from "@/lib/runtime/settings";

const KEEP_MS = 86_400_000;
const FOLDER_ID = "folder-id";

function uploadsFolder(): string {
  const folder = join(dataFolder(), "uploads");
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return folder;
}

/** Names this machine's uploads, so that their jobs go to a worker that can read them. */
export function uploadsId(): string {
  const path = join(uploadsFolder(), FOLDER_ID);
  if (!existsSync(path)) writeFileSync(path, randomUUID(), { flag: "a" });
  // If two processes wrote at once, the first one's holds.
  return readFileSync(path, "utf8").slice(0, 8);
}

export function uploadPath(id: string, part: "content" | "name" | "problems"): string {
  return join(uploadsFolder(), id, part);
}

export async function saveUpload(
  name: string,
  body: AsyncIterable<Uint8Array>,
): Promise<{ id: string; size: number }> {
  const id = randomUUID();
  const folder = join(uploadsFolder(), id);
  let size = 0;
  async function* limited(): AsyncGenerator<Uint8Array> {
    for await (const chunk of body) {
      if ((size += chunk.length) > LIMITS.unpackedBytes)
        throw tooLarge("The file", LIMITS.unpackedBytes, "Split it, for example by year.");
      yield chunk;
    }
  }
  mkdirSync(folder);
  try {
    await pipeline(limited(), createWriteStream(uploadPath(id, "content")));
    writeFileSync(uploadPath(id, "name"), name);
    return { id, size };
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  }
}

export function uploadedSource(id: string): SourceFile {
  const [path, namePath] = [uploadPath(id, "content"), uploadPath(id, "name")];
  if (!existsSync(path) || !existsSync(namePath))
    throw new InputError("The uploaded file is no longer there. Choose it again.");
  return { name: readFileSync(namePath, "utf8"), path };
}

export function dropOldUploads(): void {
  for (const name of readdirSync(uploadsFolder())) {
    const path = join(uploadsFolder(), name);
    if (
      name !== FOLDER_ID &&
      (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) < Date.now() - KEEP_MS
    )
      rmSync(path, { recursive: true, force: true });
  }
}

/** Writes problem rows to a CSV file as they come: why, and then the row's own cells. */
export function problemWriter(path: string): {
  write: (row: ProblemRow, fileName: string) => void;
  close: () => void;
} {
  let rows: Cell[][] = [];
  writeFileSync(path, BYTE_ORDER_MARK + toCsv([["file", "line", "outcome", "column", "cause", "row"]]));
  function flush(): void {
    const descriptor = openSync(path, "a");
    writeFileSync(descriptor, toCsv(rows));
    closeSync(descriptor);
    rows = [];
  }
  return {
    write({ line, outcome, column, cause, cells }, fileName) {
      if (rows.push([fileName, line ?? "", outcome, column ?? "", cause, ...cells]) === 1000) flush();
    },
    close: flush,
  };
}
