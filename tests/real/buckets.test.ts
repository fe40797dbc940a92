import { readFileSync } from "node:fs";
import { join } from "node:path";
import { sum } from "@/lib/collections";
import { controlsOf, openControls } from "@/lib/rail/controls/controls";
import { sell } from "@/lib/rail/controls/sell";
import { seededRandom } from "@/lib/statistics/random";
import { inBuckets } from "../rail/arbitrary-lines";
import { railquota } from "../support/command";
import { fileOf } from "../support/files";
import { stopsOf } from "../support/lines";
import { csvRows } from "../support/outside";
import { planDeparture } from "../support/planning";
import { dataFile } from "./data-folder";

const { cases } = JSON.parse(readFileSync(join(process.env.RAILQUOTA_REAL, "vectors", "emsr.json"), "utf8"));
const DAYS = 2000;

test.each(cases.flatMap((vector) => [80, 100, 120].map((seats) => ({ ...vector, seats }))))(
  "with fares $fares on $seats seats, expected revenue earns nearly what the published EMSR-b levels do, or more",
  async ({ fares, means, sds, emsr_b: levels, seats }) => {
    const buckets = fares.map((fare) => ({
      name: `At ${fare}`,
      share: 1 / fares.length,
      price: fare / fares[0],
    }));
    const inputs = inBuckets(
      { stops: stopsOf("A B"), seats: [seats], demand: [0], fares: [String(fares[0])] },
      [{ buckets }],
    );
    const plan = await planDeparture(
      { ...inputs, demand: means, variance: sds.map((sd) => sd ** 2) },
      "expected-revenue",
      { ceilings: true },
    );
    const published = {
      ...openControls([seats], fares.length),
      ceilings: [Infinity, ...levels.map((level) => Math.max(0, seats - Math.round(level)))],
    };

    // As the vectors assume: normal demand, and the cheapest fare first.
    const [ours, theirs] = [controlsOf(plan, plan.outcome), published].map((controls) => {
      const random = seededRandom(1);
      const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
      let revenue = 0;
      for (let day = 0; day < DAYS; day++) {
        const requests = means.flatMap((mean, bucket) =>
          Array(Math.max(0, Math.round(mean + sds[bucket] * normal()))).fill(bucket),
        );
        const sales = new Int32Array(fares.length);
        sell(plan.tickets, controls, Int32Array.from(requests).reverse(), sales);
        revenue += sum(fares.map((fare, bucket) => fare * sales[bucket]));
      }
      return revenue;
    });
    console.info(`${fares} on ${seats}: ${(ours / theirs).toFixed(4)} of EMSR-b`);
    expect(ours / theirs).toBeGreaterThan(0.995);
  },
);

/** Synthetic, since the real trains have neither fares nor distances: 10 to board, and 10 for each segment. */
function faresBySegment(stopsPath) {
  const stops = csvRows(readFileSync(stopsPath, "utf8"));
  const rows = stops.flatMap((origin) =>
    stops
      .filter(({ train, sequence }) => train === origin.train && Number(sequence) > Number(origin.sequence))
      .map(({ station, sequence }) =>
        [origin.train, origin.station, station, 10 + 10 * (sequence - origin.sequence)].join(),
      ),
  );
  return fileOf(["train,origin,destination,fare", ...rows]);
}

// ALL_TRAINS=1 gives the figures in the manual, and takes some minutes.
test("on real demand in synthetic buckets, nested ceilings earn more than first come", async () => {
  const [stops, demand] = ["stops", "demand"].map((name) => dataFile(`china-rail-2015/${name}.csv`).path);
  const { stdout } = await railquota([
    ...["backtest", "--stops", stops, "--demand", demand, "--fares", faresBySegment(stops).path],
    ..."--buckets examples/buckets.csv --from 2015-01-25 --peak-share 80% --order as-booked --aim revenue --runs 1 --format json".split(
      " ",
    ),
    ...(process.env.ALL_TRAINS ? [] : ["--train", "G03"]),
  ]);
  const by = Object.fromEntries(JSON.parse(stdout).policies.map((policy) => [policy.id, policy]));
  const shown = ["first-come", "nested", "nested+again", "aim-revenue", "aim-revenue+again", "recommended"];
  console.info(
    shown
      .map((id) =>
        [id, by[id].shareOfHindsight, by[id].gain, by[id].intervals.gain, by[id].passengers].join(" "),
      )
      .join("\n"),
  );
  expect(by["aim-revenue+again"].intervals.gain[0]).toBeGreaterThan(0);
  expect(by["nested+again"].gain).toBeGreaterThan(0);
}, 1_800_000);
