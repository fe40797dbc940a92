import { readEvents } from "@/lib/files/events/read-events";
import { fileOf, refusalOf } from "../support/files";

test("a calendar needs only names and dates", async () => {
  const file = fileOf([
    "Holiday;Date;Last day;Change;Train",
    "New Year;01.02.2025;;;",
    "Fair;2025-03-01;3 March 2025;-20%;G1",
  ]);
  expect((await readEvents(file, { dateOrder: "dmy" })).events).toEqual([
    { name: "New Year", first: "2025-02-01", last: "2025-02-01", percent: null, train: "" },
    { name: "Fair", first: "2025-03-01", last: "2025-03-03", percent: -20, train: "G1" },
  ]);
});

test("titles are passed over, dates prove their order, and an unknown column is named", async () => {
  expect(
    await readEvents(fileOf(["Holidays", "name,first,lats", "A,01/02/2025,x", "B,25/02/2025,"])),
  ).toMatchObject({
    events: [{ first: "2025-02-01" }, { first: "2025-02-25" }],
    notes: ['Columns not used: "lats".'],
  });
});

test("each fault has its line and column", async () => {
  const lines = [
    ",2025-01-01,,",
    "A,01/02/2025,,",
    "A,2025-01-05,2025-01-04,",
    "A,2025-01-01,2026-06-01,",
    "A,2025-01-01,,1.3",
  ];
  expect((await refusalOf(readEvents(fileOf(["name,first,last,percent", ...lines])))).faults).toEqual([
    "2 name: give a name of 1 to 200 characters",
    '3 first: "01/02/2025" cannot be read as a date. Give --date-order, or write it as 2025-01-31',
    "4 last: the last day is before the first",
    "5 last: an event lasts at most 366 days",
    '6 percent: "1.3" is not a whole percentage from -100 to 1000',
  ]);
});

test.each([
  [["name,first,date", "A,2025-01-01,2025-01-02"], 'line 1: two columns give "first"'],
  [["name,last", "A,2025-01-01"], 'there is no column "first"'],
  [["name,first", ...Array(5001).fill("A,2025-01-01")], "limit of 5,000 events"],
])("a calendar is refused: %#", async (lines, cause) => {
  expect((await refusalOf(readEvents(fileOf(lines)))).message).toContain(cause);
});
