import { InputError } from "@/lib/errors";
import type { ReadOptions } from "../read-options";
import { openBytes, readHead, type SourceFile } from "../table/source-file";
import type { Table } from "../table/table";
import { openTextTable } from "../table/text-table";
import { isZip } from "../table/zip";
import { holdsKnownTable } from "./guess-kind";

export interface OpenTable extends Table {
  roughSize: number;
}

/** XLSX and ODS are zip archives, XLS is a compound file, and many systems write HTML or XML and call it .xls. */
function isWorkbook(head: Buffer): boolean {
  const start = head.toString("latin1", 0, 512);
  return (
    isZip(head) ||
    start.startsWith("\xd0\xcf\x11\xe0") ||
    /^(\xef\xbb\xbf)?\s*<(\?xml|!doctype html|html|table)/i.test(start)
  );
}

/** Opens a table of any supported format. The content decides the format, never the file's name. */
export async function openTable({ path }: SourceFile, options: ReadOptions): Promise<OpenTable> {
  const { bytes, roughSize } = await openBytes(path);
  if (isWorkbook(await readHead(bytes, 512))) {
    // Loaded on demand: it takes longer to load than most CSV files take to read.
    const { openWorkbookTable } = await import("../table/workbook-table");
    return { ...(await openWorkbookTable(bytes, options.sheet, holdsKnownTable)), roughSize };
  }
  const table = await openTextTable(bytes, options);
  if (table.sample.length === 0) throw new InputError("the file is empty");
  return { ...table, roughSize };
}
