import { measureCommand, median, scaled } from "./harness";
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
    const secondsOf = (results) => median(results.map(({ seconds }) => seconds));
    return { priced: secondsOf(priced), plain: secondsOf(plain), peakMB: priced[0].peakMB };
  }
  const [small, large] = [await measure(Math.ceil(TRAINS / 10)), await measure(TRAINS)];
  return {
    trains: TRAINS,
    "with fares, s": large.priced,
    "with fares, peak MB": large.peakMB,
    "with fares / without": large.priced / large.plain,
    "all / a tenth of the trains": large.priced / small.priced,
  };
}
