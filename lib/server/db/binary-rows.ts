import type { Store } from "./database";

const ELEMENTS = { int4: { oid: 23, bytes: 4 }, float8: { oid: 701, bytes: 8 } };
const HEAD_BYTES = 20;
const ROWS_A_STATEMENT = 50;

export type SqlValue = string | number | null | Buffer;

/** An array in Postgres's binary form, which the driver sends as it is. Writing and parsing floats as text costs more than planning them. */
export function binaryArray(type: keyof typeof ELEMENTS, values: readonly number[]): Buffer {
  const { oid, bytes } = ELEMENTS[type];
  const buffer = Buffer.allocUnsafe(HEAD_BYTES + (4 + bytes) * values.length);
  const view = new DataView(buffer.buffer, buffer.byteOffset);
  // Dimensions, whether any element is null, their type, their count, and the first index.
  [1, 0, oid, values.length, 1].forEach((field, place) => view.setInt32(4 * place, field));
  if (type === "int4") writeIntegers(view, values);
  else writeFloats(view, values);
  return buffer;
}

function writeIntegers(view: DataView, values: readonly number[]): void {
  for (let index = 0; index < values.length; index++) {
    view.setInt32(HEAD_BYTES + 8 * index, 4);
    view.setInt32(HEAD_BYTES + 8 * index + 4, values[index]!);
  }
}

function writeFloats(view: DataView, values: readonly number[]): void {
  for (let index = 0; index < values.length; index++) {
    view.setInt32(HEAD_BYTES + 12 * index, 8);
    view.setFloat64(HEAD_BYTES + 12 * index + 4, values[index]!);
  }
}

/** The rows' keys, which are the same for all and never a user's text, name the columns. */
export async function insertRows(
  { sql }: Store,
  table: string,
  rows: readonly Record<string, SqlValue>[],
): Promise<void> {
  const columns = Object.keys(rows[0] ?? {});
  for (let start = 0; start < rows.length; start += ROWS_A_STATEMENT) {
    const batch = rows.slice(start, start + ROWS_A_STATEMENT);
    const places = batch.map(
      (_, row) => `(${columns.map((__, column) => `$${row * columns.length + column + 1}`).join()})`,
    );
    await sql.query({
      // The full batch is parsed once for each connection.
      name: batch.length === ROWS_A_STATEMENT ? `insert ${table}` : undefined,
      text: `INSERT INTO "${table}" ("${columns.join('", "')}") VALUES ${places.join()}`,
      values: batch.flatMap((row) => Object.values(row)),
    });
  }
}
