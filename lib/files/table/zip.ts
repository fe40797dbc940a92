import { open, fromBuffer, type Entry, type ZipFile } from "yauzl";
import { InputError, messageOf } from "@/lib/errors";
import type { Bytes } from "./source-file";

export interface ZipEntry {
  name: string;
  /** As the archive states it. Reading fails if the content turns out longer. */
  size: number;
  bytes: Bytes;
}

export interface Zip {
  entries: ZipEntry[];
  close(): void;
}

const MAX_ENTRIES = 10_000;

export function isZip(head: Buffer): boolean {
  return head.toString("latin1", 0, 4) === "PK\x03\x04";
}

function damaged(error: unknown): InputError {
  return new InputError(`the archive is damaged, cut short or locked with a password (${messageOf(error)})`);
}

/** Opens a zip archive from a path or from memory. Nothing is ever unpacked to disk. */
export function openZip(archive: string | Buffer): Promise<Zip> {
  return new Promise((resolve, reject) => {
    function list(error: Error | null, zip: ZipFile): void {
      if (error) return reject(damaged(error));
      const fail = (reason: InputError): void => {
        zip.close();
        reject(reason);
      };
      if (zip.entryCount > MAX_ENTRIES)
        return fail(new InputError(`the archive holds more than the limit of ${MAX_ENTRIES} files`));
      const entries: ZipEntry[] = [];
      zip.on("entry", (entry: Entry) => {
        entries.push({ name: entry.fileName, size: entry.uncompressedSize, bytes: () => read(zip, entry) });
        zip.readEntry();
      });
      zip.on("end", () => resolve({ entries, close: () => zip.close() }));
      zip.on("error", (failure) => fail(damaged(failure)));
      zip.readEntry();
    }
    const options = { autoClose: false, lazyEntries: true };
    if (typeof archive === "string") open(archive, options, list);
    else fromBuffer(archive, options, list);
  });
}

async function* read(zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
  try {
    yield* await new Promise<AsyncIterable<Buffer>>((resolve, reject) =>
      zip.openReadStream(entry, (error, stream) => (error ? reject(error) : resolve(stream))),
    );
  } catch (error) {
    throw damaged(error);
  }
}
