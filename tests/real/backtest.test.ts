import { railquota } from "../support/command";
import { dataFile } from "./data-folder";

test("on the last week of January, the recommended policies sell more seat-segments than first come", async () => {
  const [stops, demand] = ["stops", "demand"].map((name) => dataFile(`china-rail-2015/${name}.csv`).path);
  const { stdout } = await railquota([
    ...["backtest", "--stops", stops, "--demand", demand],
    ..."--from 2015-01-25 --peak-share 80% --format json".split(" "),
  ]);
  const { policies, departures } = JSON.parse(stdout);
  const by = Object.fromEntries(policies.map((policy) => [policy.id, policy]));
  expect(departures).toBe(210);
  expect(by.recommended.seatSegments).toBeGreaterThan(by["first-come"].seatSegments);
  expect(by.recommended.intervals.gain[0]).toBeGreaterThan(0);
  for (const rule of ["cea", "cel", "cp"])
    expect(by[rule].seatSegments).toBeLessThan(by["first-come"].seatSegments);
}, 300_000);
