import pg from "pg";
import { newFloats } from "@/lib/typed-arrays";
import type { Store } from "./database";

// The driver reads results as text, and printing and parsing long arrays costs more than planning on them. COPY can
// send them in Postgres's binary form, one row to a message.

/** An SQL expression, and how to read its `length` bytes at `at`. */
export interface Column<Value> {
  sql: string;
  read: (view: DataView, at: number, length: number) => Value;
}

type Literal = string | number | null | undefined | readonly (string | number)[];

/** Before the first row: a signature, flags, and the length of an extension that is never there. */
const FILE_HEAD_BYTES = 19;
/** Dimensions, whether any element is null, their type, their count, and the first index. An empty array has only three. */
const ARRAY_HEAD_BYTES = 20;
const NULL_LENGTH = -1;

function textAt(view: DataView, at: number, length: number): string {
  return Buffer.from(view.buffer, view.byteOffset + at, length).toString();
}

/** Some values that are few or small, as one JSON object. They are named as in a SELECT list. */
export function fields<Fields>(list: string): Column<Fields> {
  return {
    sql: `(SELECT to_json(fields) FROM (SELECT ${list}) fields)`,
    read: (view, at, length) => JSON.parse(textAt(view, at, length)) as Fields,
  };
}

export function words(sql: string): Column<string | null> {
  return { sql, read: (view, at, length) => (length === NULL_LENGTH ? null : textAt(view, at, length)) };
}

function countAt(view: DataView, at: number, length: number): number {
  return length > ARRAY_HEAD_BYTES ? view.getInt32(at + 12) : 0;
}

/** An array of int4. */
export function integers(sql: string): Column<number[]> {
  return {
    sql,
    read(view, at, length) {
      const values = new Array<number>(countAt(view, at, length));
      const first = at + ARRAY_HEAD_BYTES + 4;
      for (let index = 0; index < values.length; index++) values[index] = view.getInt32(first + 8 * index);
      return values;
    },
  };
}

/** An array of float8. */
export function floats(sql: string): Column<number[]> {
  return {
    sql,
    read(view, at, length) {
      const values = new Array<number>(countAt(view, at, length));
      const first = at + ARRAY_HEAD_BYTES + 4;
      for (let index = 0; index < values.length; index++) values[index] = view.getFloat64(first + 12 * index);
      return values;
    },
  };
}

/** An array of float8, int2 or boolean, in a form that the garbage collector need not move. */
export function packed(sql: string): Column<Float64Array> {
  return {
    sql,
    read(view, at, length) {
      const values = newFloats(countAt(view, at, length));
      const count = values.length;
      if (count === 0) return values;
      const bytes = view.getInt32(at + ARRAY_HEAD_BYTES);
      const first = at + ARRAY_HEAD_BYTES + 4;
      if (bytes === 8)
        for (let index = 0; index < count; index++) values[index] = view.getFloat64(first + 12 * index);
      else if (bytes === 2)
        for (let index = 0; index < count; index++) values[index] = view.getInt16(first + 6 * index);
      else for (let index = 0; index < count; index++) values[index] = view.getInt8(first + 5 * index);
      return values;
    },
  };
}

function literal(value: Literal): string {
  if (value === null || value === undefined) return "NULL";
  return pg.escapeLiteral(
    typeof value === "object" ? `{${JSON.stringify(value).slice(1, -1)}}` : String(value),
  );
}

/** Gives each message of a COPY to a function. Its bytes last only until that returns. */
class CopyOut extends pg.Query {
  failure: Error | undefined;

  constructor(
    text: string,
    private readonly take: (view: DataView) => void,
  ) {
    super(text);
  }

  handleCopyData({ chunk }: { chunk: Buffer }): void {
    try {
      this.take(new DataView(chunk.buffer, chunk.byteOffset, chunk.length));
    } catch (error) {
      this.failure ??= error as Error;
    }
  }
}

/**
 * Like `select`, for rows with long arrays of numbers, none of them null. A null array is read as an empty one.
 * `from` is the query from its FROM on. COPY takes no parameters, so `values` are written into it as quoted literals.
 */
export function selectArrays<Row extends object>(
  { sql }: Store,
  columns: { [Name in keyof Row]: Column<Row[Name]> },
  from: string,
  values: readonly Literal[],
): Promise<Row[]> {
  const named = Object.entries<Column<unknown>>(columns);
  const selecting = `SELECT ${named.map(([, column]) => column.sql).join()} ${from}`;
  const filled = selecting.replace(/\$(\d+)/g, (_, place) => literal(values[Number(place) - 1]));
  const text = `COPY (${filled}) TO STDOUT (FORMAT binary)`;
  const rows: Row[] = [];
  let start = FILE_HEAD_BYTES;
  const query = new CopyOut(text, (view) => {
    let at = start + 2;
    // The end is marked by a count of -1 fields.
    const isEnd = view.getInt16(start) < 0;
    start = 0;
    if (isEnd) return;
    const row: Record<string, unknown> = {};
    for (const [name, { read }] of named) {
      const length = view.getInt32(at);
      row[name] = read(view, at + 4, length);
      at += 4 + (length === NULL_LENGTH ? 0 : length);
    }
    rows.push(row as Row);
  });
  // A pool and a client both take a query object with a callback, though their types do not say so.
  const send = sql.query.bind(sql) as unknown as (query: CopyOut, done: (error?: Error) => void) => void;
  return new Promise((resolve, reject) =>
    send(query, (error) => {
      const failure = error ?? query.failure;
      if (failure) reject(failure);
      else resolve(rows);
    }),
  );
}
