import { readdirSync } from "node:fs";
import { railquota } from "../support/command";
import { rows, withTestDatabase } from "../support/database";
import { load } from "../support/imports";

const FOLDER = "tests/fixtures/cases";

/** Runs a command on a case's files. Flags with spaces come after it. */
async function run(name, command, ...more) {
  const files = readdirSync(`${FOLDER}/${name}`);
  const args = command.split(" ").map((word) => (files.includes(word) ? `${FOLDER}/${name}/${word}` : word));
  const { status, stdout, stderr } = await railquota([...args, ...more]);
  return { status, stderr, lines: stdout.trim().split("\n") };
}

const PAIRS = "origin,destination,passengers";
const [DATED, FULL] = [`date,${PAIRS}`, `train,date,${PAIRS}`];
const TWO_PAIRS = [DATED, "2025-03-14,Alder,Birch,60", "2025-03-14,Alder,Cedar,80"];
const threeDepartures = (a, b, c) => [
  FULL,
  `101,2025-03-14,${a},${b},60`,
  `101,2025-03-14,${a},${c},80`,
  `103,2025-03-14,${a},${b},30`,
  `101,2025-03-15,${a},${b},55`,
];
const ALLOCATE = "allocate --stops s.csv --demand d.csv";

test.each([
  ["adults-plus-children", "d.csv", [FULL, "T1,2025-03-14,Alder,Birch,3", "T1,2025-03-14,Alder,Cedar,6"]],
  ["big5-headers", "d.csv", threeDepartures("臺北", "臺中", "左營")],
  [
    "cancelled-count-as-flag",
    "d.csv --cancelled ignore",
    [DATED, "2025-03-14,Alder,Birch,59", "2025-03-14,Alder,Cedar,80", "2025-03-14,Birch,Cedar,39"],
  ],
  ["china-density-one-train", "d.csv", [PAIRS, "甲站,乙站,60", "甲站,丙站,80", "乙站,丙站,40"]],
  [
    "china-density-stacked",
    "d.csv",
    [
      FULL,
      ...["甲站,乙站,60", "甲站,丙站,80", "乙站,丙站,40"].map((row) => `K1,2025-03-14,${row}`),
      ...["甲站,丁站,6", "甲站,丙站,8", "丁站,丙站,4"].map((row) => `K3,2025-03-14,${row}`),
    ],
  ],
  [
    "column-per-class",
    "d.csv",
    [
      `train,date,class,${PAIRS}`,
      ...[
        "First,Alder,Birch,10",
        "First,Alder,Cedar,12",
        "First,Birch,Cedar,4",
        "Second,Alder,Birch,60",
        "Second,Alder,Cedar,80",
        "Second,Birch,Cedar,40",
      ].map((row) => `T1,2025-03-14,${row}`),
    ],
  ],
  ["date-flag-sums-all-days", "d.csv --date 2025-03-14", [FULL, "T1,2025-03-14,Alder,Birch,20"]],
  ["date-korean", "d.csv", TWO_PAIRS],
  ["date-roc", "d.csv", TWO_PAIRS],
  ["date-russian", "d.csv", TWO_PAIRS],
  ["headers-dutch", "d.csv", threeDepartures("Utrecht", "Gouda", "Delft")],
  ["headers-hindi", "d.csv", threeDepartures("दिल्ली", "आगरा", "भोपाल")],
  ["headers-italian", "d.csv", threeDepartures("Roma", "Forlì", "Milano")],
  ["headers-korean", "d.csv", threeDepartures("서울", "대전", "부산")],
  ["headers-taipei-metro", "d.csv", [DATED, "2025-03-14,松山,西門,42", "2025-03-14,西門,松山,5"]],
  ["headers-traditional-chinese", "d.csv", threeDepartures("臺北", "臺中", "左營")],
  [
    "italian-train-column",
    "d.csv --column destination=Destinazione --column passengers=Passeggeri",
    [FULL, "101,2025-03-14,Alder,Birch,60", "103,2025-03-14,Alder,Birch,30"],
  ],
  ["json", "e.json", [PAIRS, "Alder,Birch,60"]],
  ["pair-in-one-column", "d.csv", TWO_PAIRS],
  ["parquet", "d.parquet", [PAIRS, "Alder,Birch,60"]],
  [
    "pivot-fill-down",
    "d.csv",
    [`train,${PAIRS}`, "T1,Alder,Birch,60", "T1,Alder,Cedar,80", "T1,Birch,Cedar,40"],
  ],
  ["refund-word-added", "d.csv", [FULL, "101,2025-03-14,東京,名古屋,3"]],
  ["sales-money-as-passengers", "d.csv", [DATED, "2025-03-14,Alder,Birch,30", "2025-03-14,Alder,Cedar,40"]],
  ["two-row-header-xlsx", "d.xlsx", TWO_PAIRS],
])("%s is read", async (name, args, lines) => {
  expect(await run(name, `read ${args}`)).toMatchObject({ status: 0, lines });
});

test.each([
  [
    "boarding-point-ignored",
    "d.csv",
    /Boarding Point[^]*Reservation Upto/,
    ["--column", "origin=Boarding Point", "--column", "destination=Reservation Upto"],
    [FULL, "T1,2025-03-14,Alder,Birch,60", "T1,2025-03-14,Birch,Cedar,40"],
  ],
  [
    "choices-cut-at-16",
    "d.csv",
    /Choices: Heads;.*Note Q; None/,
    ["--column", "passengers=Heads"],
    [PAIRS, "Alder,Birch,5", "Alder,Cedar,5"],
  ],
  [
    "column-per-hour",
    "d.csv",
    /--across class\|train\|sum/,
    ["--across", "sum"],
    [DATED, "2025-03-14,Alder,Birch,75", "2025-03-14,Alder,Cedar,98"],
  ],
  [
    "month-columns-as-days",
    "d.xlsx",
    /--periods/,
    ["--periods", "spread", "--date", "2025-02-28"],
    [DATED, "2025-02-28,Alder,Birch,20", "2025-02-28,Alder,Cedar,10"],
  ],
  [
    "pair-by-hour-garbage",
    "d.csv",
    /--across/,
    ["--across", "train", "--train", "7"],
    [`train,${PAIRS}`, "7,Alder,Birch,60", "7,Alder,Cedar,80", "7,Birch,Cedar,40"],
  ],
  [
    "sale-date-taken-for-travel",
    "d.csv",
    /--column date=.*Departure/,
    ["--column", "date=Departure"],
    [FULL, "T1,2025-03-14,Alder,Birch,3"],
  ],
  [
    "sheet-per-train",
    "d.xlsx",
    /--each-sheet/,
    ["--each-sheet", "train"],
    [`train,${PAIRS}`, "T1,Alder,Birch,60", "T2,Alder,Birch,30"],
  ],
  [
    "unused-note-cut-at-12",
    "d.csv",
    /Coach type tells them apart/,
    ["--add-up", "Coach type"],
    [DATED, "2025-03-14,Alder,Birch,10"],
  ],
])("%s is asked about, and read once answered", async (name, file, question, answer, lines) => {
  expect(await run(name, `read ${file}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(question),
  });
  expect(await run(name, `read ${file}`, ...answer)).toMatchObject({ status: 0, lines });
});

test("the note on unused columns names them all", async () => {
  const { stderr } = await run("unused-note-cut-at-12", "read d.csv --add-up", "Coach type");
  expect(stderr).toContain("Extra L and Coach type.");
});

test("a second --sheet is refused", async () => {
  expect(await run("sheet-flag-twice", "read d.xlsx --sheet T1 --sheet T2")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--each-sheet"),
  });
});

const column = ({ lines }, name) =>
  lines.slice(1).map((line) => line.split(",")[lines[0].split(",").indexOf(name)]);

test.each([
  ["allocate-ignores-column-for-stops", "--rule cea --seats 100 --column", ["train=Train No"], [50, 50, 40]],
  ["fare-names-on-diagonal", "--fares f.csv --rule revenue --origins columns --both-ways", [], [40, 60, 40]],
  ["fare-won", "--fares f.csv --rule revenue", [], [40, 60, 40]],
  ["months-summed", "--rule cea --periods spread", [], [20, 0, 0]],
  ["quoted-train-number", "--rule cea --seats 100", [], [5]],
  ["settings-fare-number", "--rule cea --settings x.json", [], [50, 50, 40]],
  ["timetable-column-per-train", "--rule cea --seats 100 --train", ["IC 501"], [50, 50, 40]],
  ["timetable-column-per-train", "--rule cea --seats 100 --skip-unknown --train", ["IC 503"], [80]],
  ["fare-triangles-two-classes", "--fares f.csv --rule revenue --half lower", [], [40, 60, 40]],
])("%s is planned with %s", async (name, flags, more, quotas) => {
  const result = await run(name, `${ALLOCATE} ${flags}`, ...more);
  expect(result).toMatchObject({ status: 0 });
  expect(column(result, "quota").map(Number)).toEqual(quotas);
});

test.each([
  ["months-summed", `${ALLOCATE} --rule cea`, "--periods"],
  ["timetable-column-per-train", `${ALLOCATE} --rule cea --seats 100`, "IC 501; IC 503"],
  [
    "fare-triangles-two-classes",
    "compare --stops s.csv --demand d.csv --fares f.csv",
    "business and standard",
  ],
])("%s is not planned without an answer", async (name, command, words) => {
  expect(await run(name, command)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});

describe("imports", () => {
  withTestDatabase();
  const loadCase = (name) =>
    load(readdirSync(`${FOLDER}/${name}`).map((file) => ({ name: file, path: `${FOLDER}/${name}/${file}` })));
  const datedSeats = () => rows("SELECT date::text, seats FROM current_seats ORDER BY 1, 2");

  test("seats hold on every day of a range", async () => {
    await loadCase("seats-date-range");
    expect(await datedSeats()).toEqual(
      [4, 5, 6, 7, 8, 9, 10].map((day) => ({ date: `2027-01-${String(day).padStart(2, "0")}`, seats: 40 })),
    );
  });

  test("seats with no date are the train's usual seats", async () => {
    await loadCase("seats-per-train");
    expect(await rows(`SELECT seats FROM "TrainClass"`)).toEqual([{ seats: [400] }]);
  });

  test("a list of stations makes no train", async () => {
    expect(await loadCase("station-list-becomes-train")).toMatchObject([{ kind: "stations" }]);
    expect(
      [await rows(`SELECT FROM "Station"`), await rows(`SELECT FROM "Train"`)].map(({ length }) => length),
    ).toEqual([3, 0]);
  });

  test("a stacked report gives trains and their seats with its demand", async () => {
    await loadCase("china-density-stacked");
    expect(await rows("SELECT train, sum(passengers)::int FROM demand_long GROUP BY 1 ORDER BY 1")).toEqual([
      { train: "K1", sum: 180 },
      { train: "K3", sum: 18 },
    ]);
    expect(await datedSeats()).toEqual(Array(2).fill({ date: "2025-03-14", seats: 100 }));
    expect(await loadCase("china-density-stacked")).toMatchObject([{ importId: null }]);
  });
});
