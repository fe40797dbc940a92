import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { PAPER } from "../support/paper";

const FILES = {
  "stops.csv":
    "station,code,km,seats\nShanghai,SH,0,1000\nNanjing,NJ,300,1000\nJinan,JN,900,1000\nBeijing,BJ,1300,\n",
  "demand.csv":
    "origin,destination,passengers\nSH,NJ,450\nSH,JN,200\nSH,BJ,450\nNJ,JN,100\nNJ,BJ,800\nJN,BJ,500\n",
  "sold.csv": "origin,destination,sold\nNanjing,Beijing,400\n",
  "matrix.csv": "from \\ to,Nanjing,Jinan,Beijing\nShanghai,500,100,300\nNanjing,,50,400\nJinan,,,320\n",
  "two-dates.csv": "date,origin,destination,quota\n2025-01-01,SH,NJ,5\n2025-01-02,SH,NJ,6\n",
  "half.csv": "origin,destination,quota\nSH,NJ,5.5\n",
  "settings.json": JSON.stringify({ poolShare: 0.5, caps: [{ tickets: { origins: ["SH"] }, max: 300 }] }),
  "slip.json": JSON.stringify({ poolShare: 10 }),
  "problem.json": JSON.stringify({ ...PAPER, fares: [10, 18, 25, 10, 19, 12] }),
};
const folder = mkdtempSync(join(tmpdir(), "railquota-test-"));
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
afterAll(() => rmSync(folder, { recursive: true }));

const railquota = (line) =>
  spawnSync(process.execPath, [resolve("bin/railquota.js"), ...line.split(" ")], {
    cwd: folder,
    encoding: "utf8",
  });
const plan = (command, flags) => railquota(`${command} --stops stops.csv --demand demand.csv ${flags}`);
const quotasIn = ({ stdout }) =>
  stdout
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => Number(row.split(",")[6]));

test("solve gives the revenue optimum with its bid prices", () => {
  expect(JSON.parse(railquota("solve problem.json --rule revenue").stdout)).toEqual({
    allocation: [450, 200, 350, 100, 350, 300],
    efficient: true,
    value: 28100,
    bidPrices: [6, 7, 12],
  });
});

test.each([
  ["--rule cea --sold sold.csv", [450, 200, 300, 100, 400, 300]],
  ["--rule cea --pin NJ:BJ=600 --close SH:NJ --max Jinan:Beijing=10", [0, 150, 150, 100, 600, 10]],
  ["--rule cea --settings settings.json --pool-share 10%", [100, 100, 100, 100, 400, 400]],
  ["--rule cp --exact --demand-scale 0.001", [0.45, 0.2, 0.45, 0.1, 0.8, 0.5]],
])("allocate %s", (flags, quotas) => {
  expect(quotasIn(plan("allocate", flags))).toEqual(quotas);
});

test.each([
  ["allocate", "--rule revenue", "set a fare per km"],
  ["allocate", "--rule cea --pin NJ:BJ=700 --min JN:BJ=400", "Jinan–Beijing is 100 seats short"],
  ["allocate", "--rule cea --pin BJ:NJ=7", 'no train sells a ticket from "BJ" to "NJ"'],
  ["allocate", "--rule cea --settings slip.json", "slip.json: poolShare: Give a number from 0 to 1"],
  ["compare", "--current two-dates.csv", "2 dates for one train"],
  ["compare", "--current half.csv", "Shanghai → Nanjing has 5.5"],
])("%s %s is refused, and prints nothing", (command, flags, message) => {
  expect(plan(command, flags)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("compare reads the quotas of a quota file, not its demand", () => {
  writeFileSync(join(folder, "quotas.csv"), plan("allocate", "--rule cel").stdout);
  const { stdout } = plan("compare", "--rules cel --fare-per-km 0.1 --current quotas.csv --format json");
  const [{ outcomes, current, frontier }] = JSON.parse(stdout).departures;
  expect(current).toMatchObject({ quotas: outcomes[0].quotas, findings: [] });
  expect(frontier).toHaveLength(11);
});

test("compare prints the scorecard, what cannot run, the current quotas' faults and a coach's gain", () => {
  const { stdout } = plan("compare", "--rules cel,revenue --current matrix.csv --coach NJ:BJ=60");
  expect(stdout).toMatch(/^cel +1700 +94\.2% +44\.4% +0 +0\.845 +50 \(2\.9%\)$/m);
  expect(stdout).toContain("revenue cannot run. There are no fares.");
  expect(stdout).toContain("Oversold: 20 seats on Jinan–Beijing.");
  expect(stdout).toMatch(/With 60 more seats on Nanjing–Beijing\n.*\ncel +\d+/);
});
