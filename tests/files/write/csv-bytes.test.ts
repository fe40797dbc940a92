import fc from "fast-check";
import { toCsv } from "@/lib/files/write/csv";
import { CsvBytes } from "@/lib/files/write/csv-bytes";
import { forAll } from "../../support/property";

const cell = fc.oneof(
  fc.constantFrom("", "Zürich HB", "上海虹桥", "a,b", 'the "Ghan"', "=1+1", "a;b", { decimal: "1.234" }),
  fc.constantFrom(0, -0, 1e-6, 5e-7, 1.234, 10, 999_999_999.999999, 1e9, 2 ** 31, 0.1 + 0.2, -3.5),
  fc.nat(),
  fc.nat().map((millionths) => millionths / 1e6),
  fc.double({ min: 0, max: 1e12, noNaN: true }),
);
const style = fc.record({
  separator: fc.constantFrom("comma", "semicolon", "tab"),
  decimal: fc.constantFrom("point", "comma"),
});
const ROWS = 4;
const table = fc.array(fc.oneof(cell, fc.array(cell, { minLength: ROWS, maxLength: ROWS })), {
  minLength: 1,
});

test("writing bytes gives the text of toCsv, however the chunks are taken", () => {
  forAll(fc.tuple(style, fc.array(fc.tuple(table, fc.boolean()), { maxLength: 4 })), ([format, tables]) => {
    const [bytes, chunks] = [new CsvBytes(format), []];
    let expected = "";
    for (const [columns, isTaken] of tables) {
      bytes.addRows(
        ROWS,
        columns.map((column) => (Array.isArray(column) ? (row) => column[row] : column)),
      );
      if (isTaken) chunks.push(bytes.take());
      const rowOf = (_, row) => columns.map((column) => (Array.isArray(column) ? column[row] : column));
      expected += toCsv(Array.from({ length: ROWS }, rowOf), format);
    }
    expect(Buffer.concat([...chunks, bytes.take()]).toString()).toBe(expected);
  });
});
