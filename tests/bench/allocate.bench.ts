import { labelled, measureCommand, median, scaled } from "./harness";
import { writeFleet } from "./synthetic-files";

const TRAINS = scaled(1500);
const TICKETS = 276;
const TURNS = 3;

/** `railquota allocate` for a fleet whose trains each have their own fares. */
export default async function run(bench) {
  async function measure(trains) {
    const { stops, demand, fares } = writeFleet(bench, { trains });
    async function allocate(rule, ...flags) {
      const result = await measureCommand([
        "allocate",
        "--stops",
        stops,
        "--demand",
        demand,
        "--rule",
        rule,
        ...flags,
      ]);
      if (result.stdout.split("\n").length !== trains * TICKETS + 2)
        throw new Error("Some quotas are missing");
      return result;
    }
    const [priced, plain] = [[], []];
    for (let turn = 0; turn < TURNS; turn++) {
      priced.push(await allocate("cea", "--fares", fares));
      plain.push(await allocate("cea"));
    }
    return { priced, plain };
  }
  const [small, large] = [await measure(Math.ceil(TRAINS / 10)), await measure(TRAINS)];
  function figuresIn(kind) {
    const typical = (results) => median(results.map((result) => result[kind]));
    return {
      "with fares, s": typical(large.priced),
      "with fares / without": typical(large.priced) / typical(large.plain),
      "all / a tenth of the trains": typical(large.priced) / typical(small.priced),
    };
  }
  return {
    trains: TRAINS,
    ...figuresIn("seconds"),
    ...labelled("CPU time", figuresIn("cpuSeconds")),
    "peak MB": large.priced[0].peakMB,
  };
}
