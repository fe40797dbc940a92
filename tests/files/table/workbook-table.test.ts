import { utils, write } from "@e965/xlsx";
import { LIMITS } from "@/lib/files/limits";
import { zipOf } from "../../support/feeds";
import { demandIn, refusalOf } from "../../support/files";

const HEADER = ["origin", "destination", "passengers"];

function workbookOf(sheets, bookType = "xlsx", adjust = (workbook) => workbook) {
  const workbook = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(workbook, utils.aoa_to_sheet(rows), name);
  adjust(workbook);
  return write(workbook, { type: "buffer", bookType });
}

test.each(["xlsx", "xls", "ods"])(
  "%s gives dates, exact numbers, and codes in numeric cells",
  async (type) => {
    const rows = [["Sales"], [], ["date", ...HEADER], [{ t: "n", v: 45660, z: "m/d/yy" }, 12, "Köln", 1.234]];
    expect((await demandIn(workbookOf({ Sales: rows }, type))).rows).toEqual(["2025-01-03,12,Köln,1.234"]);
  },
);

test("a code keeps the zeros that its cell shows, and a count keeps the decimals that its cell hides", async () => {
  const row = [
    { t: "n", v: 7, z: "000" },
    { t: "n", v: 5379.1, z: "0.00" },
    { t: "n", v: 2.5, z: "0" },
  ];
  expect((await demandIn(workbookOf({ Sales: [HEADER, row] }))).rows).toEqual(["007,5379.10,2.5"]);
});

test("dates count from 1904 where the workbook says so", async () => {
  const rows = [
    ["date", ...HEADER],
    [{ t: "n", v: 45660 - 1462, z: "yyyy-mm-dd" }, "A", "B", 1],
  ];
  const content = workbookOf(
    { Sales: rows },
    "xlsx",
    (workbook) => (workbook.Workbook = { WBProps: { date1904: true } }),
  );
  expect((await demandIn(content)).rows).toEqual(["2025-01-03,A,B,1"]);
});

test("a cell merged down a column stands for each of its rows", async () => {
  const content = workbookOf(
    { Sales: [HEADER, ["A", "B", 1], [null, "C", 2]] },
    "xlsx",
    (workbook) => (workbook.Sheets.Sales["!merges"] = [utils.decode_range("A2:A3")]),
  );
  expect((await demandIn(content)).rows).toEqual(["A,B,1", "A,C,2"]);
});

test("the only sheet with a table is taken, and a choice of tables is asked", async () => {
  const sheets = { Cover: [["Monthly report"]], Weekday: [HEADER, ["A", "B", 1]] };
  expect((await demandIn(workbookOf(sheets))).rows).toEqual(["A,B,1"]);
  const content = workbookOf({ ...sheets, Sunday: [HEADER, ["A", "B", 2]] });
  expect((await refusalOf(demandIn(content))).flags).toEqual([expect.stringContaining("--sheet NAME")]);
  expect((await demandIn(content, { sheet: "sunday" })).rows).toEqual(["A,B,2"]);
  expect((await demandIn(content, { sheet: "2" })).rows).toEqual(["A,B,1"]);
  expect((await refusalOf(demandIn(content, { sheet: "Monday" }))).message).toMatch(/no sheet "Monday"/);
});

test("a formula's error is a fault, not a zero", async () => {
  const content = workbookOf({ Sales: [HEADER, ["A", "B", { t: "e", v: 7 }]] });
  expect((await refusalOf(demandIn(content))).faults).toEqual([
    expect.stringMatching(/^2 passengers: .*not a number/),
  ]);
});

test("an HTML table saved as .xls keeps its codes", async () => {
  const cells = (row) => `<tr>${row.map((cell) => `<td>${cell}</td>`).join("")}</tr>`;
  const content = `<html><table>${cells(HEADER)}${cells(["007", "B", 5])}</table></html>`;
  expect((await demandIn(content)).rows).toEqual(["007,B,5"]);
});

test("a workbook that states a size past the limit is refused before it is unpacked", async () => {
  const content = Buffer.from(zipOf({ "xl/workbook.xml": "<workbook/>" }));
  content.writeUInt32LE(LIMITS.unpackedWorkbookBytes + 1, content.indexOf("PK\x01\x02") + 24);
  expect((await refusalOf(demandIn(content))).message).toMatch(/unpacked, the workbook .* limit of 250 MB/);
});
