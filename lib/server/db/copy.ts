import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { from as copyFrom } from "pg-copy-streams";
import type { Transaction } from "./database";

export type CopyValue = string | number | boolean | null | readonly number[] | readonly boolean[];

const ESCAPES: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const CHUNK_CHARACTERS = 65_536;

function encode(value: CopyValue): string {
  if (value === null) return "\\N";
  if (typeof value === "string") return value.replace(/[\\\n\r\t]/g, (character) => ESCAPES[character]!);
  return typeof value === "object" ? `{${JSON.stringify(value).slice(1, -1)}}` : String(value);
}

/** Inserts rows with COPY. Their keys, which are the same for all and never a user's text, name the columns. */
export async function copyRows(
  { sql }: Transaction,
  table: string,
  rows: readonly Record<string, CopyValue>[],
): Promise<void> {
  if (rows.length === 0) return;
  const columns = Object.keys(rows[0]!);
  function* chunks(): Generator<string> {
    let chunk = "";
    for (const row of rows) {
      chunk += `${columns.map((column) => encode(row[column]!)).join("\t")}\n`;
      if (chunk.length < CHUNK_CHARACTERS) continue;
      yield chunk;
      chunk = "";
    }
    yield chunk;
  }
  await pipeline(
    Readable.from(chunks()),
    sql.query(copyFrom(`COPY "${table}" ("${columns.join('", "')}") FROM STDIN`)),
  );
}
