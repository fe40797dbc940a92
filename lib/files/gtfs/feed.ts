import { readdir, stat } from "node:fs/promises";
import { join, posix } from "node:path";
import { sum } from "@/lib/collections";
import { InputError, placed } from "@/lib/errors";
import { listed } from "@/lib/text";
import { LIMITS } from "../limits";
import type { Encoding } from "../read-options";
import { openBytes, readHead, tooLarge, unreadable, type SourceFile } from "../table/source-file";
import { openTextTable } from "../table/text-table";
import { isZip, openZip, type Zip, type ZipEntry } from "../table/zip";
import { parseNumber } from "../values/numbers";
import { withQuotesMended } from "./mend-quotes";

/** A row of a feed's file. A column that the file lacks reads as blank. */
export type FeedRow = (column: string) => string;

/** NaN if blank. A feed that has been through a spreadsheet may have 1.0 for 1, or a decimal comma. */
export function numberIn(row: FeedRow, column: string): number {
  const text = row(column);
  if (text === "") return NaN;
  const value = Number(text);
  return Number.isNaN(value) ? (parseNumber(text, "point") ?? parseNumber(text, "comma") ?? NaN) : value;
}

const REQUIRED_FILES = ["stops.txt", "routes.txt", "trips.txt", "stop_times.txt"];

/** The files of a GTFS feed, from a zip or a folder. */
export class Feed {
  /** Guesses made in reading its files. */
  readonly notes = new Set<string>();

  private constructor(
    private readonly files: Map<string, ZipEntry>,
    readonly close: () => void,
    private readonly encoding?: Encoding,
  ) {}

  static async open({ path }: SourceFile, encoding?: Encoding): Promise<Feed> {
    const archive = await openArchive(path);
    if (!archive) throw new InputError("this is not a GTFS feed: give a zip file or a folder");
    try {
      return new Feed(feedFiles(archive.entries), () => archive.close(), encoding);
    } catch (error) {
      archive.close();
      throw error;
    }
  }

  has(name: string): boolean {
    return this.files.has(name);
  }

  /** Hands each row of a file to `use`. A file that is absent or empty has no rows. */
  async read(
    name: string,
    required: string[],
    use: (row: FeedRow, line: number) => void,
    onProgress?: (share: number) => void,
  ): Promise<void> {
    const file = this.files.get(name);
    if (!file) return;
    try {
      const bytes = withQuotesMended(file.bytes, () =>
        this.notes.add(
          `${name}: quotes inside a quoted value were not doubled, and are taken as part of it.`,
        ),
      );
      const table = await openTextTable(bytes, { encoding: this.encoding });
      const [header] = table.sample;
      if (!header) return;
      for (const note of table.notes) this.notes.add(`${name}: ${note}`);
      const columns = new Map(header.cells.map((column, index) => [column.toLowerCase(), index]));
      const missing = required.filter((column) => !columns.has(column));
      if (missing.length > 0) throw new InputError(`the header lacks ${listed(missing)}`);
      let firstLong: number | undefined;
      for await (const rows of table.batches(onProgress)) {
        for (const { line, cells } of rows) {
          if (cells.length > header.cells.length) firstLong ??= line;
          if (line > header.line) use((column) => cells[columns.get(column) ?? -1] ?? "", line);
        }
      }
      if (firstLong !== undefined)
        this.notes.add(
          `${name}: line ${firstLong} is the first with more cells than the header. A value that holds a comma needs quotes, or those after it are misread.`,
        );
    } catch (error) {
      throw placed(name, error);
    }
  }
}

/** Whether a source is meant as a feed, even if it turns out to be an incomplete one. */
export async function isFeed({ path }: SourceFile): Promise<boolean> {
  const archive = await openArchive(path);
  archive?.close();
  return archive?.entries.some(({ name }) => REQUIRED_FILES.includes(baseName(name))) ?? false;
}

function baseName(name: string): string {
  return posix.basename(name).toLowerCase();
}

async function openArchive(path: string): Promise<Zip | undefined> {
  const stats = await stat(path).catch((error: unknown) => {
    throw unreadable(error);
  });
  if (stats.isDirectory()) return { entries: await folderEntries(path, "", 2), close() {} };
  return isZip(await readHead((await openBytes(path)).bytes, 4)) ? openZip(path) : undefined;
}

async function folderEntries(root: string, prefix: string, depth: number): Promise<ZipEntry[]> {
  const entries: ZipEntry[] = [];
  for (const item of await readdir(join(root, prefix), { withFileTypes: true })) {
    const name = posix.join(prefix, item.name);
    if (item.isDirectory()) entries.push(...(depth > 0 ? await folderEntries(root, name, depth - 1) : []));
    else if (/\.txt$/i.test(name)) {
      const { bytes, roughSize } = await openBytes(join(root, name));
      entries.push({ name, bytes, size: roughSize });
    }
  }
  return entries;
}

/** The files beside the shallowest stop_times.txt. */
function feedFiles(entries: ZipEntry[]): Map<string, ZipEntry> {
  const real = entries.filter(({ name }) => !name.includes("__MACOSX/"));
  const depthOf = (folder: string): number => (folder === "." ? 0 : folder.split("/").length);
  const [folder = ".", rival] = real
    .filter(({ name }) => baseName(name) === "stop_times.txt")
    .map(({ name }) => posix.dirname(name))
    .sort((a, b) => depthOf(a) - depthOf(b));
  if (rival !== undefined && depthOf(rival) === depthOf(folder))
    throw new InputError(`there is a feed in both ${folder} and ${rival}. Give one at a time`);
  const files = new Map(
    real.filter(({ name }) => posix.dirname(name) === folder).map((entry) => [baseName(entry.name), entry]),
  );
  const missing = REQUIRED_FILES.filter((name) => !files.has(name));
  if (missing.length > 0) throw new InputError(`this is not a whole GTFS feed: it lacks ${listed(missing)}`);
  // Shapes can be most of a feed, and are never read.
  files.delete("shapes.txt");
  if (sum([...files.values()].map(({ size }) => size)) > LIMITS.unpackedBytes)
    throw tooLarge("unpacked, the feed", LIMITS.unpackedBytes, "Cut it down to its rail routes.");
  return files;
}
