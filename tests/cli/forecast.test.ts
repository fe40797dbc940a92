import { datesFrom } from "@/lib/service-date";
import { railquota } from "../support/command";
import { fileOf } from "../support/files";
import { poissonCounts, START } from "../support/sales";

const FROM = "2025-02-03";
const forecast = (lines, flags = "") =>
  railquota(`forecast --demand - --from ${FROM} ${flags}`.trim().split(" "), { input: lines.join("\n") });
const daily = (rowsOn) => datesFrom(START, 28).flatMap(rowsOn);
const rowsOf = ({ stdout }) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => line.split(","));

test("rows from the first forecast day on change nothing", async () => {
  const count = poissonCounts(5);
  const header = "train,date,class,origin,destination,passengers";
  const past = daily((date) => [`T1,${date},First,A,B,${count(30)}`, `T1,${date},First,A,C,${count(9)}`]);
  const later = [
    `T1,${FROM},First,A,C,900`,
    "T1,2025-02-05,Second,B,C,7",
    "T1,2025-02-05,First,A,D,7",
    "T0,2025-02-04,First,A,B,5",
  ];
  const [plain, withLater] = await Promise.all([
    forecast([header, ...past]),
    forecast([header, ...later, ...past]),
  ]);
  expect(withLater).toEqual(plain);
  expect(rowsOf(plain)[0].join()).toBe(`${header},low,high`);
  expect(rowsOf(plain)).toHaveLength(1 + 7 * 2);
});

test("a stop that opened lately is not averaged with the days before, and an event holds for its train", async () => {
  const rows = daily((date, day) => [
    `T1,${date},A,B,100`,
    `T2,${date},A,B,100`,
    ...(day > 23 ? [`T1,${date},A,New,40`] : []),
  ]);
  const events = fileOf(["name,first,percent,train", `Match,${FROM},50,t2`]).path;
  const result = await forecast(
    ["train,date,origin,destination,passengers", ...rows],
    `--days 1 --events ${events}`,
  );
  expect(
    rowsOf(result)
      .slice(1)
      .map((row) => row[4]),
  ).toEqual(["100", "40", "150"]);
});

test("with stops, a full train is corrected and named as always sold out", async () => {
  const stops = fileOf(["station", "A", "B"]).path;
  const result = await forecast(
    ["date,origin,destination,passengers", ...daily((date) => `${date},A,B,100`)],
    `--stops ${stops} --seats 100 --corrected`,
  );
  expect(rowsOf(result).slice(0, 2).map(String)).toEqual([
    "date,origin,destination,sales,sold_out,corrected",
    `${START},A,B,100,yes,107.98`,
  ]);
  expect(result.stderr).toBe("Always sold out, so the forecast is likely too low: A → B.\n");
});

test("--accuracy marks one method as chosen", async () => {
  const result = await forecast(
    ["date,origin,destination,passengers", ...daily((date) => `${date},A,B,100`)],
    "--accuracy",
  );
  expect(
    rowsOf(result)
      .filter((row) => row[1] === "yes")
      .map(String),
  ).toEqual(["pooled,yes,21,0,0,1"]);
});

test.each([
  [["origin,destination,passengers", "A,B,1"], "", "the rows have no dates"],
  [["date,origin,destination,passengers", `${FROM},A,B,1`], "", `no row is dated before ${FROM}`],
  [[], "--days 0", "from 1 to 366"],
  [[], "--seats 5", "--seats needs --stops"],
  [[], "--events missing.csv", "missing.csv: no such file"],
])("bad input exits with 2: %j %s", async (lines, flags, cause) => {
  expect(await forecast(lines, flags)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(cause),
  });
});
