import { railquota } from "../support/command";
import { fileOf } from "../support/files";

const STOPS = [
  "train,station,arrival,departure,seats",
  ...["Day,Aston,,06:00,100", "Day,Bourne,07:00,,"],
  ...["Night,Far,,22:00,40", "Night,Aston West,04:58,05:00,40", "Night,Bourne,06:30,,"],
  ...["Idle,Aston,,06:10,100", "Idle,Bourne,07:10,,"],
];
const DEMAND = [
  "train,service date,origin,destination,passengers",
  "Day,2025-03-05,Aston,Bourne,150",
  "Night,2025-03-04,Far,Bourne,10",
  "Idle,2025-03-04,Aston,Bourne,1",
];
const network = (...flags) =>
  railquota(["network", "--stops", fileOf(STOPS).path, "--demand", fileOf(DEMAND).path, ...flags], {
    alone: true,
  });
const ON_DAY = ["--date", "2025-03-05"];
const IN_CITY = ["--city", "Aston=Aston", "--city", "Aston West=Aston"];

test("a night train of the day before takes passengers from its city, and a train with no demand takes none", async () => {
  const { stdout, stderr } = await network(...ON_DAY, "--by", "pair", ...IN_CITY);
  expect(stdout.trim().split(/\r?\n/)).toEqual([
    "origin,destination,trains,demand,carried,refused,could_move,left_behind",
    "Aston,Bourne,1,150,100,50,30,20",
  ]);
  expect(stderr).toContain("Left out, with no demand on 2025-03-05: Night and Idle.");
  expect((await network(...ON_DAY, "--by", "station", "--within", "59m", ...IN_CITY)).stdout).toContain(
    "Aston,1,150,100,50,0,50",
  );
});

test.each([
  [[], "give the date"],
  [["--date", "2025-04-01"], "has no demand on 2025-04-01"],
  [[...ON_DAY, "--within", "2"], "such as 2h"],
  [[...ON_DAY, "--city", "Nowhere=Aston"], 'no train calls at "Nowhere"'],
])("%j is refused", async (flags, message) => {
  expect(await network(...flags)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
