import { InputError } from "@/lib/errors";
import type { ReadOptions } from "../read-options";
import { openJsonTable, openParquetTable } from "./record-tables";
import { openBytes, readHead, type SourceFile } from "./source-file";
import type { Row, Table } from "./table";
import { openTextTable } from "./text-table";
import { isZip } from "./zip";

export interface OpenTable extends Table {
  roughSize: number;
}

/** How files that hold no table, or none that can be read, begin. */
const OTHER_FORMATS: [name: string, start: string][] = [
  ["a PDF document", "%PDF-"],
  ["a bzip2 archive", "1AY&SY"],
  ["an xz archive", "\xfd7zXZ"],
  ["a Zstandard archive", "\x28\xb5\x2f\xfd"],
  ["a 7-Zip archive", "7z\xbc\xaf"],
  ["a RAR archive", "Rar!\x1a"],
  ["an SQLite database", "SQLite format 3"],
  ["an Access database", "Standard Jet DB"],
  ["an Access database", "Standard ACE DB"],
  ["an Arrow or Feather file", "ARROW1"],
  ["an Avro file", "Obj\x01"],
  ["an HDF5 file", "\x89HDF"],
  ["an SPSS file", "$FL2"],
  ["a Stata file", "<stata_dta>"],
  ["an RTF document", "{\\rtf"],
  ["a PNG image", "\x89PNG"],
  ["a JPEG image", "\xff\xd8\xff"],
];

function otherFormat(start: string): string | undefined {
  if (start.startsWith("ustar", 257)) return "a tar archive";
  // The marks of bzip2 and Access come after four other bytes.
  return OTHER_FORMATS.find(([, mark]) => start.startsWith(mark) || start.startsWith(mark, 4))?.[0];
}

/** XLSX and ODS are zip archives, XLS is a compound file, and many systems write HTML or XML and call it .xls. */
function isWorkbook(head: Buffer, start: string): boolean {
  return (
    isZip(head) ||
    start.startsWith("\xd0\xcf\x11\xe0") ||
    /^(\xef\xbb\xbf)?\s*<(\?xml|!doctype html|html|table)/i.test(start)
  );
}

function isJson(start: string): boolean {
  // UTF-16 has a zero beside each of these characters.
  return /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*(\[\s*[{[\]]|\{\s*")/.test(start.replaceAll("\0", ""));
}

/** A file's rows as they stand. The content decides the format, never the file's name. */
export async function readTable(
  source: SourceFile,
  options: ReadOptions,
  holdsTable: (sample: Row[]) => boolean,
): Promise<OpenTable> {
  const { bytes, roughSize } = await openBytes(source.path);
  const head = await readHead(bytes, 512);
  const start = head.toString("latin1", 0, 512);
  if (isWorkbook(head, start)) {
    // Loaded on demand: it takes longer to load than most CSV files take to read.
    const { openWorkbookTable } = await import("./workbook-table");
    return { ...(await openWorkbookTable(bytes, options, holdsTable)), roughSize };
  }
  if (start.startsWith("PAR1")) return { ...(await openParquetTable(bytes)), roughSize: roughSize * 10 };
  const other = otherFormat(start);
  if (other)
    throw new InputError(
      `this is ${other}. Give a CSV, TSV, XLSX, XLS, ODS, Parquet or JSON file, perhaps gzipped`,
    );
  const table = isJson(start) ? await openJsonTable(source) : await openTextTable(bytes, options);
  if (table.sample.length === 0) throw new InputError("the file is empty");
  return { ...table, roughSize };
}
