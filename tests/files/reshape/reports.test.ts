import { utils, write } from "@e965/xlsx";
import { demandIn, refusalOf, trainsIn } from "../../support/files";

function workbookOf(sheets) {
  const workbook = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(workbook, utils.aoa_to_sheet(rows), name);
  return write(workbook, { type: "buffer" });
}

test.each([
  [
    "classes under a joint header",
    ["From,To,Passengers,,", ",,First,Second,Total", "A,B,1,2,3"],
    ["First,A,B,1", "Second,A,B,2"],
  ],
  [
    "dates under a joint header",
    ["From,To,Passengers,", ",,2025-03-14,2025-03-15", "A,B,1,2"],
    ["2025-03-14,A,B,1", "2025-03-15,A,B,2"],
  ],
  [
    "stations under a joint header",
    ["Date,Station,,Pax", ",From,To,", "2025-03-14,A,B,2"],
    ["2025-03-14,A,B,2"],
  ],
  [
    "a column for each train",
    ["From,To,Train 101,Train 103", "A,B,1,", "A,C,3,4"],
    ["101,A,B,1", "101,A,C,3", "103,A,C,4"],
  ],
  [
    "kinds of passenger under classes",
    [",,First,,Second,", "From,To,Adult,Child,Adult,Child", "A,B,4,2,1,7"],
    ["First,A,B,6", "Second,A,B,8"],
  ],
  ["a caption over numbered rows", ["Train,G1", ",from,to,pax", "0,A,B,5", "1,A,C,6"], ["A,B,5", "A,C,6"]],
  ["a pair of codes", ["OD,pax", "ALD-BIR,5"], ["ALD,BIR,5"]],
  ["a pair whose names have hyphens", ["Trip name,Flow,pax", "T1,Saint-Lô - Caen,5"], ["T1,Saint-Lô,Caen,5"]],
  ["JSON in an object", ['{"data":[{"from":{"name":"A"},"to":{"name":"B"},"pax":1.234}]}'], ["A,B,1.234"]],
  ["JSON lines", ['{"from":"A","to":"B","pax":1}', '{"pax":2,"to":"C","from":"A"}'], ["A,B,1", "A,C,2"]],
  [
    "matrices under captions",
    [
      "Date:,14 March 2025",
      "Train:,IC 5,Seats:,300",
      "From/To,B,C",
      "A,1,2",
      "B,,3",
      "Train:,IC 7,Seats:,200",
      "From/To,B,C",
      "A,4,5",
      "B,,6",
    ],
    ["5,A,B,1", "5,A,C,2", "5,B,C,3", "7,A,B,4", "7,A,C,5", "7,B,C,6"].map(
      (row) => `IC ${row.replace(",", ",2025-03-14,")}`,
    ),
  ],
])("%s is read", async (_, lines, rows) => {
  expect((await demandIn(lines)).rows).toEqual(rows);
});

test("matrices under titles that are not understood are not added up", async () => {
  const matrix = ["From/To,B,C", "A,1,2", "B,,3"];
  const lines = ["Morning express", ...matrix, "Night owl", ...matrix];
  expect((await refusalOf(demandIn(lines))).message).toContain("Title tells them apart");
  expect((await demandIn(lines, { columns: { train: "Title" } })).rows).toContain("Night owl,B,C,3");
});

test("a matrix on each sheet is read with the sheet's name as its date, and a fault names its sheet", async () => {
  const matrix = (count) => [
    ["From/To", "B", "C"],
    ["A", 1, 2],
    ["B", null, 3],
    ["D", 4, count],
  ];
  const options = { eachSheet: "date" };
  const { rows } = await demandIn(workbookOf({ "2025-03-14": matrix(5), "2025-03-15": matrix(6) }), options);
  expect([rows.length, rows[4], rows[9]]).toEqual([10, "2025-03-14,D,C,5", "2025-03-15,D,C,6"]);
  const { faults } = await refusalOf(
    demandIn(workbookOf({ "2025-03-14": matrix(5), "2025-03-15": matrix("six") }), options),
  );
  expect(faults).toEqual([expect.stringMatching(/^4 .*sheet "2025-03-15", "six"/)]);
});

test("a stacked report's stops are in running order, though each side lacks some", async () => {
  const block = [
    "上车站,,A,B,D",
    "下车站,开/到点,23:00,23:50,00:40",
    "A,,0",
    "C,00:10,1,2",
    "D,00:38,3,4,0",
    "E,01:00,5,6,7",
  ];
  const trains = await trainsIn(["K1 定员：80", ...block, "K3 定员：90", ...block]);
  expect(
    trains.map(({ name, stops, classes }) => [
      name,
      stops.map((stop) => stop.name).join(""),
      classes[0].seats[0],
    ]),
  ).toEqual([
    ["K1", "ABCDE", 80],
    ["K3", "ABCDE", 90],
  ]);
});

test("a bad figure in one class's column is a fault", async () => {
  const { faults } = await refusalOf(demandIn(["From,To,First,Second,Sleeper", "A,B,#DIV/0!,2,3"]));
  expect(faults).toEqual([expect.stringMatching(/^2 .*DIV.* is not a number/)]);
});

test("a timetable's train runs the way that its times do", async () => {
  const trains = await trainsIn(["Station,IC 1,IC 2", "A,23:30,12:00", "B,00:10,|", "C,01:00,10:00"]);
  expect(trains.map(({ name, stops }) => `${name}: ${stops.map((stop) => stop.name).join("")}`)).toEqual([
    "IC 1: ABC",
    "IC 2: CA",
  ]);
});

test.each([
  ["%PDF-1.7\n", "a PDF document"],
  ["BZh91AY&SY\x01", "a bzip2 archive"],
  ["PAR1 and no more", "Parquet file is damaged"],
  ['[{"from":"A",', "not valid JSON"],
])("%j is named for what it is", async (content, words) => {
  expect((await refusalOf(demandIn(content))).message).toContain(words);
});
