import { railquota } from "../support/command";
import { fileOf } from "../support/files";

const FILES = "--stops examples/stops.csv --demand examples/bookings.csv";
const run = (line) => railquota(line.split(" "), { env: { DATABASE_URL: "" } });
const backtest = (flags) => run(`backtest ${FILES} --runs 2 --from 2025-02-20 ${flags}`.trim());
const json = async (flags) => JSON.parse((await backtest(`${flags} --format json`)).stdout);

test("the JSON names the policies, and the release follows the booking curve given", async () => {
  const { policies, trains } = await json(
    "--fares examples/fares.csv --seats 1200 --rule cea --release-days 40 --booking-curve 90:0,50:60%,40:70%,30:80%",
  );
  expect(policies.map(({ id }) => id)).toEqual(
    expect.arrayContaining(["first-come", "hindsight", "recommended", "cea", "equal-chance", "revenue"]),
  );
  expect(policies[0]).toMatchObject({ passengers: expect.any(Number), seatSegments: expect.any(Number) });
  expect(trains[0].seats).toEqual([1200, 1200, 1200]);
  const sold = (id) => policies.find((policy) => policy.id === id).seatSegments;
  expect(sold("own")).toBe(sold("cea+pool"));
  expect(sold("own")).not.toBe(sold("first-come"));
});

test("the curve is learned from booking dates, of which none is 25 days ahead", async () => {
  const { policies } = await json("--rule cea --release-days 25");
  const sold = (id) => policies.find((policy) => policy.id === id).seatSegments;
  expect(sold("own")).toBe(sold("first-come"));
});

test("the table says when first come is as good", async () => {
  const { stdout } = await backtest("--peak-share 200%");
  expect(stdout).toMatch(/^first-come +\d+ +\d+ +0 /m);
  expect(stdout).toContain("G1: First come is as good.");
});

test.each([
  ["--to 2025-01-01", "before the first"],
  ["--aim revenue", "no fares"],
  ["--runs 0", "from 1 to 200"],
  ["--release-days 2", "needs --rule"],
  ["--date 2025-02-20", "does not apply"],
  ["--booking-curve 7:50%,3:40%", "cannot fall"],
])("%s is refused", async (flags, message) => {
  expect(await backtest(flags)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("allocate takes its spread from the file's dates, and says when there is none", async () => {
  const quotas = ({ stdout }) =>
    stdout
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(",").slice(5, 7).map(Number));
  const roomy = await run(`allocate ${FILES} --rule equal-chance --seats 5000`);
  expect(quotas(roomy).filter(([demand, quota]) => quota < 1.1 * demand)).toEqual([]);
  const known = await run(`allocate ${FILES} --rule equal-chance --seats 5000 --date 2025-02-03`);
  expect(quotas(known).filter(([demand, quota]) => quota !== demand)).toEqual([]);
  expect(known.stderr).toContain("no spread");
});

test("the pool file tells the release", async () => {
  const { stdout } = await run(
    `allocate ${FILES} --rule cp --date 2025-02-03 --pool-only all --release-days 3 --pool`,
  );
  expect(stdout.split(/\r?\n/).slice(0, 2)).toEqual([
    "train,date,class,segment,from,to,seats,allocated,pool,rule,release_days,release_date,seats_on_sale",
    "G1,2025-02-03,,1,Shanghai,Nanjing,1000,0,1000,cp,3,2025-01-31,1000",
  ]);
});

test("events reach the forecasts that plans are made from", async () => {
  const events = fileOf(["name,first,last,percent", "Strike,2025-02-20,2025-03-31,-90"]).path;
  const rigid = async (flags) =>
    (await json(`--seats 1200 ${flags}`.trim())).policies.find(({ id }) => id === "cp");
  expect((await rigid(`--events ${events}`)).passengers).toBeLessThan((await rigid("")).passengers / 2);
});
