import { truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { openTable } from "@/lib/files/layout/open-table";
import { LIMITS } from "@/lib/files/limits";
import { demandIn, fileOf, refusalOf } from "../../support/files";

const HEADER = "origin,destination,passengers";
const tableOf = (origin, destination) => `${HEADER}\n${origin},${destination},5\n`;

test.each([
  ["utf-8", true, "Zürich", "北京"],
  ["utf-16le", true, "Zürich", "北京"],
  ["utf-16be", true, "Zürich", "北京"],
  ["utf-16le", false, "Zürich", "Genève"],
  ["windows-1252", false, "Zürich", "Besançon"],
  ["windows-1250", false, "Łódź", "Gdańsk"],
  ["windows-1251", false, "Москва", "Тверь"],
  ["gb18030", false, "上海虹桥", "北京南"],
  ["shift_jis", false, "東京", "新大阪"],
])("%s (byte-order mark: %s) is recognised", async (encoding, addBOM, origin, destination) => {
  const { rows } = await demandIn(iconv.encode(tableOf(origin, destination), encoding, { addBOM }));
  expect(rows).toEqual([`${origin},${destination},5`]);
});

test("a code page that shows only late in a file is found, and the guess is reported", async () => {
  const { rows, tally } = await demandIn(
    iconv.encode(`${HEADER}\n${"A,B,1\n".repeat(20_000)}Köln,Bonn,2\n`, "windows-1252"),
  );
  expect(rows).toEqual(["A,B,20000", "Köln,Bonn,2"]);
  expect(tally.notes[0]).toMatch(/windows-1252.*Köln/);
});

test("a given encoding takes the place of the guess", async () => {
  const { rows } = await demandIn(iconv.encode(tableOf("서울", "부산"), "euc-kr"), { encoding: "euc-kr" });
  expect(rows).toEqual(["서울,부산,5"]);
});

test.each([
  ["semicolons", "origin;destination;passengers\nA, North;B;5"],
  ["tabs", "origin\tdestination\tpassengers\r\nA, North\tB\t5\r\n"],
  ["bars", "| origin | destination | passengers |\n|---|---|---|\n| A, North | B | 5 |"],
  ["Excel's sep line", "sep=;\norigin;destination;passengers\nA, North;B;5"],
  ["old Mac line ends", `${HEADER}\r"A, North",B,5`],
  ["gzip", gzipSync(tableOf('"A, North"', "B"))],
])("a table with %s is read", async (_, content) => {
  expect((await demandIn(content)).rows).toEqual(["A, North,B,5"]);
});

test("columns that are lined up with spaces are read", async () => {
  const { rows } = await demandIn(["origin     destination  passengers", "New York   Boston       5"]);
  expect(rows).toEqual(["New York,Boston,5"]);
});

test("codes stay text", async () => {
  const { rows } = await demandIn([HEADER, "007,5379.10,1", "NAN,7,2", '"=""007""",null,3']);
  expect(rows).toEqual(["007,5379.10,1", "NAN,7,2", "007,null,3"]);
});

test("lines are counted as an editor counts them", async () => {
  const { faults } = await refusalOf(
    demandIn([HEADER, '"A', 'North",B,1', "", "A,B,many", "A,C,1", "A,D,1", "A,E,1"]),
  );
  expect(faults).toEqual(['5 passengers: "many" is not a number']);
});

test.each([
  ["nothing", "", /empty/],
  ["binary data", Buffer.from([1, 0, 0, 2, 3, 4, 0, 0]), /not text/],
  ["an open quote", `${HEADER}\n"A,B,1\nA,C,2\n`, /line 2: a quote is opened/],
  ["a gzip that is cut short", gzipSync(tableOf("A", "B")).subarray(0, 30), /cut short/],
  [
    "a line past the limit",
    `${HEADER}\n${"x".repeat(2 * LIMITS.lineCharacters)}`,
    /line 2: .*limit of 1,000,000/,
  ],
])("a file of %s is refused with its cause", async (_, content, cause) => {
  expect((await refusalOf(demandIn(content))).message).toMatch(cause);
});

test.each([
  ["text", HEADER, LIMITS.unpackedBytes, /limit of 2 GB/],
  ["workbook", "PK\x03\x04", LIMITS.workbookBytes, /limit of 50 MB. Save the sheet as CSV/],
])("a %s file past its limit is refused", async (_, start, limit, cause) => {
  const source = fileOf(start);
  truncateSync(source.path, limit + 1);
  expect((await refusalOf(openTable(source, {}))).message).toMatch(cause);
});
