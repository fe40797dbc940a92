import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { z } from "zod";
import { codeOf, InputError } from "@/lib/errors";

// A backup is gzipped JSON Lines: a head; for each table its columns, then its COPY text in pieces; and an end.
export const FORMAT = "railquota-backup";

const headSchema = z.object({
  format: z.literal(FORMAT),
  createdAt: z.string(),
  migrations: z.array(z.string()).min(1),
  /** The last number that each sequence gave. */
  sequences: z.record(z.string(), z.string().regex(/^\d+$/)),
});
const partSchema = z.union([
  z.string(),
  z.object({ table: z.string(), columns: z.array(z.string()) }),
  z.object({ end: z.literal(true) }),
]);

export type Head = z.output<typeof headSchema>;
export type Part = z.output<typeof partSchema>;

const MAX_LINE_CHARACTERS = 64 * 1024 * 1024;

async function* linesOf(path: string): AsyncGenerator<unknown> {
  let rest = "";
  for await (const chunk of pipeline(createReadStream(path), createGunzip(), () => {}).setEncoding(
    "utf8",
  ) as AsyncIterable<string>) {
    const lines = chunk.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    if (rest.length > MAX_LINE_CHARACTERS) throw new SyntaxError();
    for (const line of lines) yield JSON.parse(line);
  }
}

/** Reads a backup to its end, where gzip's checksum covers every byte. */
export async function readBackup(path: string, onPart?: (part: Part) => Promise<void>): Promise<Head> {
  let [head, part]: [Head?, Part?] = [];
  try {
    for await (const line of linesOf(path)) {
      if (!head) head = headSchema.parse(line);
      else {
        part = partSchema.parse(line);
        await onPart?.(part);
      }
    }
    if (!head || typeof part !== "object" || !("end" in part)) throw new SyntaxError();
    return head;
  } catch (error) {
    if (["ENOENT", "EISDIR", "EACCES"].includes(codeOf(error) ?? ""))
      throw new InputError(`${path} is not a file that can be read`);
    if (error instanceof SyntaxError || error instanceof z.ZodError || codeOf(error)?.startsWith("Z_"))
      throw new InputError(`${path} is damaged, cut short, or not a RailQuota backup. Nothing was changed.`);
    throw error;
  }
}
