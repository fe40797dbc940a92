import { railquota } from "../support/command";
import { newDatabase } from "../support/database";
import { fileOf } from "../support/files";

const FEEDS = "tests/fixtures/feeds";
const gtfs = (name, ...flags) => railquota(["gtfs", `${FEEDS}/${name}`, ...flags]);
const column = ({ stdout }, index) => [
  ...new Set(
    stdout
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(",")[index]),
  ),
];

test("a space before a quote does not split a name", async () => {
  expect(await gtfs("space-before-quote")).toEqual({
    status: 0,
    stderr: "",
    stdout:
      'train,sequence,station,code,km,boarding,alighting\n101,1,Alder,a,,yes,yes\n101,2,Birch,b,,yes,yes\n101,3,"Cedar, East",c,,yes,yes\n',
  });
});

test("quotes that are not doubled stay in the name", async () => {
  const { stdout, stderr } = await gtfs("bad-inner-quotes");
  expect(stdout).toMatch(/"Alder ""Old"" Town".*\n.*"Birch ""North"" Halt".*\n.*"Cedar, East"/);
  expect(stderr).toMatch(/stops.txt: quotes inside/);
});

test("boarding rules that change no ticket do not split a train", async () => {
  expect(column(await gtfs("end-flags-split-train", "--trip", "101"), 0)).toEqual(["101"]);
});

test("a number in the route's name is offered, and taken on request", async () => {
  const offer = await gtfs("number-in-route-name");
  expect(column(offer, 0)).toEqual(["t1"]);
  expect(offer.stderr).toMatch(/--name-from route.*"IC 501"/);
  const taken = await gtfs("number-in-route-name", "--name-from", "route");
  expect([column(taken, 0), taken.stderr]).toEqual([["IC 501"], ""]);
});

test("a number that leaves twice a day gives two trains and a warning", async () => {
  const result = await gtfs("number-twice-a-day");
  expect(column(result, 0)).toEqual(["101", "101 (2)"]);
  expect(result.stderr).toMatch(/leaves twice.*"101"/);
});

test("a stop named as another feed's code is a new station, and the other feed runs on", async () => {
  const { stdout, stderr } = await railquota(
    ["import", `${FEEDS}/orange-park`, `${FEEDS}/ora`, "--seats", "10"],
    {
      env: { DATABASE_URL: await newDatabase() },
    },
  );
  expect(stdout.match(/stations: 2 new|trains: 1 new, 0 changed/g)).toHaveLength(4);
  expect(stderr).toBe("");
});

test("the stops printed for an overnight train carry its times to allocate", async () => {
  const { stdout } = await railquota(["gtfs", "examples/gtfs", "--trip", "evening"]);
  expect(column({ stdout }, 7)).toEqual(["23:00", "24:10", "24:40", "25:00"]);
  const demand = fileOf(["date,origin,destination,passengers", "2025-03-15,Midtown,Northtown,7"]);
  const flags = "--seats 9 --rule cp --date 2025-03-14 --dated-by boarding".split(" ");
  const result = await railquota([
    "allocate",
    "--stops",
    fileOf(stdout).path,
    "--demand",
    demand.path,
    ...flags,
  ]);
  expect(result.stdout).toContain("IC 2,2025-03-14,,Midtown,Northtown,7,7");
});
