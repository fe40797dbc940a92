import iconv from "iconv-lite";
import Papa from "papaparse";
import { InputError } from "@/lib/errors";
import { LIMITS } from "../limits";
import { SEPARATORS, type Encoding, type ReadOptions } from "../read-options";
import { cleanCell, dropTrailingBlanks } from "./cell-text";
import { detectEncoding } from "./detect-encoding";
import { detectGap, detectSeparator, SEPARATOR_LINE } from "./detect-separator";
import { readHead, type Bytes } from "./source-file";
import { sampleOf, type Row, type Table } from "./table";

/** Delimited text, streamed: memory does not grow with the file. */
export async function openTextTable(
  bytes: Bytes,
  options: Pick<ReadOptions, "encoding" | "separator">,
): Promise<Table> {
  const head = await readHead(bytes, 65_536);
  const { encoding, note } = options.encoding
    ? { encoding: options.encoding, note: undefined }
    : await detectEncoding(bytes, head);
  const start = iconv.decode(head, encoding);
  const separator = options.separator ?? detectSeparator(start);
  const gap = options.separator ? undefined : detectGap(start);
  const batches: Table["batches"] = (onProgress) =>
    parseRows(decode(bytes(onProgress), encoding), SEPARATORS[separator], encoding, gap);

  const sample = await sampleOf(batches());
  return { format: { encoding, separator }, notes: note ? [note] : [], sample, batches };
}

/** Text with every kind of line ending turned into a newline, and one more at the end. */
async function* decode(chunks: AsyncIterable<Buffer>, encoding: Encoding): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding);
  let held = "";
  for await (const chunk of chunks) {
    const text = held + decoder.write(chunk);
    held = text.endsWith("\r") ? "\r" : "";
    yield text.includes("\r") ? text.slice(0, text.length - held.length).replace(/\r\n?/g, "\n") : text;
  }
  yield `${decoder.end() ?? ""}\n`;
}

function newlinesIn(text: string): number {
  return text.includes("\n") ? text.split("\n").length - 1 : 0;
}

async function* parseRows(
  texts: AsyncIterable<string>,
  delimiter: string,
  encoding: Encoding,
  gap: RegExp | undefined,
): AsyncGenerator<Row[]> {
  const parser = new Papa.Parser({ delimiter, newline: "\n" });
  let line = 1;
  let rest = "";
  const faultAt = (offset: number, cause: string): InputError =>
    new InputError(`line ${line + newlinesIn(rest.slice(0, offset))}: ${cause}`);

  for await (const text of texts) {
    rest += text;
    if (text.includes("\0"))
      throw faultAt(
        rest.indexOf("\0"),
        "this is not text. Give a CSV, TSV, XLSX, XLS, ODS, Parquet or JSON file",
      );
    if (text.includes("\ufffd"))
      throw faultAt(
        rest.indexOf("\ufffd"),
        `a character is not valid ${encoding}. Choose another encoding (--encoding), or mend the line`,
      );
    const { data, errors, meta } = parser.parse(rest, 0, true) as Papa.ParseResult<string[]>;
    // The unfinished last row is parsed again with the next chunk.
    const error = errors.find(({ row }) => row! < data.length);
    if (error)
      throw faultAt(
        error.index!,
        "a quoted value is not closed properly. A quote inside one is written twice",
      );

    const hasQuotes = rest.includes('"');
    const rows: Row[] = [];
    for (const parsed of data) {
      const cells = gap ? parsed.join(delimiter).trim().split(gap) : parsed;
      const start = line++;
      for (let index = 0; index < cells.length; index++) {
        if (hasQuotes) line += newlinesIn(cells[index]!);
        cells[index] = cleanCell(cells[index]!);
      }
      // Old DOS programs end a file with Ctrl-Z.
      if (dropTrailingBlanks(cells).length === 0 || cells[0] === "\x1a") continue;
      if (start > 1 || !SEPARATOR_LINE.test(cells.join(delimiter).padEnd(5, delimiter)))
        rows.push({ line: start, cells });
    }
    rest = rest.slice(meta.cursor);
    if (rest.length > LIMITS.lineCharacters) {
      throw faultAt(
        0,
        `the row is longer than the limit of ${LIMITS.lineCharacters.toLocaleString("en-GB")} characters. Is a quote left open?`,
      );
    }
    if (rows.length > 0) yield rows;
  }
  if (rest.trim()) throw faultAt(0, "a quote is opened and never closed");
}
