import { createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { codeOf, InputError } from "@/lib/errors";

const CAUSES: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  EISDIR: "it is a folder",
  EACCES: "there is no permission",
};

/** The file appears whole or not at all, and any that was there stays until then. */
export async function writeWhole(
  path: string,
  content: AsyncIterable<string | Uint8Array>,
  mode?: number,
): Promise<void> {
  const draft = `${path}.${process.pid}.part`;
  try {
    await pipeline(content, createWriteStream(draft, { mode, flush: true }));
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    const cause = CAUSES[codeOf(error) ?? ""];
    throw cause ? new InputError(`${path} cannot be written: ${cause}`) : error;
  }
}
