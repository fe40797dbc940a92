import { MAX_STOPS } from "@/lib/rail/network/line";
import { refusalOf, trainsIn } from "../support/files";

async function stopsIn(lines, field) {
  const [{ stops }] = await trainsIn(lines);
  return stops.map((stop) => stop[field]);
}

test("trains, classes and seats by segment come from the rows, in the order of their sequence", async () => {
  const trains = await trainsIn([
    "train,sequence,station,class,seats",
    "G1,30,C,First,",
    "G1,10,A,First,40",
    "G1,20,B,First,50",
    "G1,10,A,Second,400",
    "G1,20,B,Second,400",
    "G1,30,C,Second,-",
    "G2,1,C,,90",
    "G2,2,A,,90",
  ]);
  expect(
    trains.map(({ name, stops, classes }) => [name, stops.map((stop) => stop.name).join(""), classes]),
  ).toEqual([
    [
      "G1",
      "ABC",
      [
        { name: "First", seats: [40, 50] },
        { name: "Second", seats: [400, 400] },
      ],
    ],
    ["G2", "CA", [{ name: "", seats: [90] }]],
  ]);
});

test.each([
  [["Aston", "New Bourne"]],
  [["Stops of the coastal line", "", "Station", "Aston", "New Bourne", "Source: timetable 2025"]],
  [["AST,Aston,400", "NBO,New Bourne,400"]],
  [["车次,站序,站名,到达时间,出发时间", "G1,02,New Bourne,12:00,--", "G1,01,Aston,--,08:00"]],
])("the stations of %j are found", async (lines) => {
  expect(await stopsIn(lines, "name")).toEqual(["Aston", "New Bourne"]);
});

test("with no header, rising seats are not taken for distances", async () => {
  expect((await trainsIn(["A,400", "B,450", "C,500"]))[0].classes[0].seats).toEqual([400, 450]);
  expect(await stopsIn(["A,0", "B,450", "C,500"], "km")).toEqual([0, 450, 500]);
});

test.each([
  ["km", "100 km", 100],
  ["Distance (miles)", "100", 160.9344],
  ["distance_m", "1500", 1.5],
  ["km", "-", null],
])("under %s, %s is %s km", async (header, text, km) => {
  expect(await stopsIn([`station,${header}`, "A,0", `B,${text}`], "km")).toEqual([0, km]);
});

test.each([
  ["boarding", "yes", "no"],
  ["boarding", "", "no"],
  ["Einstieg", "x", ""],
  ["boarding", "✓", "-"],
  ["boarding", "✓", "x"],
  ["pickup_type", "0", "1"],
])("under %s, %j allows boarding and %j does not", async (header, yes, no) => {
  expect(await stopsIn([`station,${header}`, `A,${yes}`, `B,${no}`], "boarding")).toEqual([true, false]);
});

test("several lines in one file are not joined into one train unasked", async () => {
  const lines = ["Line,station", "R1,A", "R1,B", "R2,C", "R2,D"];
  const [{ choices }] = (await refusalOf(trainsIn(lines))).questions;
  expect((await trainsIn(lines, choices[0].options)).map(({ name }) => name)).toEqual(["R1", "R2"]);
});

test.each([
  [["train,station", "G1,A", "G1,B", ",C"], /^4 train: .*blank/],
  [["station,seats", "A,400", "B,", "C,"], /^3 seats: .*blank/],
  [["station,seats", "A,400.5", "B,"], /^2 seats: .*whole/],
  [["sequence,station", "1,A", "1,B"], /^3 sequence: .*also the sequence on line 2/],
  [["station,km", "A,0", "B,50", "C,20"], /^4 km: .*turns back/],
  [["station,code", "A,X", "B,X"], /^3 code: .*belongs to "A"/],
  [["station", "A"], /at least two stops/],
])("%j is refused", async (lines, fault) => {
  expect((await refusalOf(trainsIn(lines))).faults).toEqual([expect.stringMatching(fault)]);
});

test("a route may have as many stops as the limit, and no more", async () => {
  const route = (length) => ["station", ...Array.from({ length }, (_, stop) => `S${stop}`)];
  expect(await stopsIn(route(MAX_STOPS), "name")).toHaveLength(300);
  expect((await refusalOf(trainsIn(route(MAX_STOPS + 1)))).faults[0]).toMatch(/limit of 300/);
});
