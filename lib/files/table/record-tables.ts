import { entryOf } from "@/lib/collections";
import { InputError, messageOf, placed } from "@/lib/errors";
import { LIMITS } from "../limits";
import { parseJson } from "../parse-json";
import { dropTrailingBlanks } from "./cell-text";
import { readText } from "./read-text";
import { readHead, tooLarge, type Bytes, type SourceFile } from "./source-file";
import { heldRows, sampleOf, type Row, type Table } from "./table";

const NOTE = "Lines count the records, after one for the names of their fields.";
const BATCH_ROWS = 2000;

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function textOf(value: unknown): string {
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? "#ERROR" : value.toISOString().replace("T00:00:00.000Z", "");
  if (typeof value === "string") return value.trim();
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean")
    return String(value);
  return value === null || value === undefined
    ? ""
    : JSON.stringify(value, (_, part: unknown) => (typeof part === "bigint" ? String(part) : part));
}

function rowOf(values: unknown[], line: number): Row[] {
  const cells = dropTrailingBlanks(Array.from(values, textOf));
  const numbers = Array.from(values, (value) =>
    typeof value === "number" && Number.isFinite(value) ? value : undefined,
  );
  return cells.length === 0 ? [] : [{ line, cells, numbers }];
}

/** { origin: { name: "A" } } has the field "origin name". */
function fieldsOf(record: Record<string, unknown>, depth = 0): [string, unknown][] {
  return Object.entries(record).flatMap(([key, value]): [string, unknown][] =>
    isRecord(value) && depth < 3
      ? fieldsOf(value, depth + 1).map(([inner, part]) => [`${key} ${inner}`, part])
      : [[key, value]],
  );
}

function recordsIn(text: string): unknown[] {
  const lines = text.trimEnd().split("\n");
  if (lines.length > 1 && /^\s*\{.*\}\s*$/.test(lines[0]!))
    return lines.flatMap((line, index) => {
      try {
        return line.trim() === "" ? [] : [parseJson(line, "the record")];
      } catch (error) {
        throw placed(`record ${index + 1}`, error);
      }
    });
  const parsed = parseJson(text, "the file");
  if (!isRecord(parsed)) return parsed as unknown[];
  const lists = Object.values(parsed).filter(
    (value): value is unknown[] => Array.isArray(value) && isRecord(value[0]),
  );
  if (lists.length > 1) throw new InputError("the JSON holds several lists of records. Give one list a file");
  return lists[0] ?? [parsed];
}

/** A JSON list of records, alone or as the one list in an object, or a record on each line. */
export async function openJsonTable(source: SourceFile): Promise<Table> {
  const records = recordsIn(await readText(source, LIMITS.recordFileBytes));
  if (records.length === 0) throw new InputError("the JSON holds no records");
  if (records.every(Array.isArray))
    return {
      format: {},
      notes: [],
      ...heldRows(records.flatMap((values, index) => rowOf(values, index + 1))),
    };
  const columns = new Map<string, number>();
  const rows = records.flatMap((record, index) => {
    if (!isRecord(record)) throw new InputError(`record ${index + 1} is not an object with named fields`);
    const values: unknown[] = [];
    for (const [key, value] of fieldsOf(record)) values[entryOf(columns, key, () => columns.size)] = value;
    return rowOf(values, index + 2);
  });
  return {
    format: {},
    notes: [NOTE],
    headerLine: 1,
    ...heldRows([{ line: 1, cells: [...columns.keys()] }, ...rows]),
  };
}

/** A Parquet file, decoded one row group at a time. */
export async function openParquetTable(bytes: Bytes): Promise<Table> {
  const [{ parquetMetadata, parquetReadObjects, parquetSchema }, { compressors }] = await Promise.all([
    import("hyparquet"),
    import("hyparquet-compressors"),
  ]);
  const content = await readHead(bytes, LIMITS.recordFileBytes + 1);
  if (content.length > LIMITS.recordFileBytes)
    throw tooLarge("the Parquet file", LIMITS.recordFileBytes, "Split it.");
  const file = new Uint8Array(content).buffer;
  async function decoded<T>(read: () => T | Promise<T>): Promise<T> {
    try {
      return await read();
    } catch (error) {
      throw new InputError(
        `this Parquet file is damaged, or uses a feature that cannot be read (${messageOf(error)})`,
      );
    }
  }
  const metadata = await decoded(() => parquetMetadata(file));
  const names = await decoded(() => parquetSchema(metadata).children.map(({ element }) => element.name));

  async function* batches(onProgress?: (share: number) => void): AsyncGenerator<Row[]> {
    yield [{ line: 1, cells: names }];
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      const records = await decoded(() =>
        parquetReadObjects({ file, metadata, compressors, rowStart, rowEnd }),
      );
      for (let at = 0; at < records.length; at += BATCH_ROWS) {
        onProgress?.((rowStart + at) / Number(metadata.num_rows));
        yield records.slice(at, at + BATCH_ROWS).flatMap((record, index) =>
          rowOf(
            names.map((name): unknown => record[name]),
            rowStart + at + index + 2,
          ),
        );
      }
      rowStart = rowEnd;
    }
  }
  return { format: {}, notes: [NOTE], headerLine: 1, sample: await sampleOf(batches()), batches };
}
