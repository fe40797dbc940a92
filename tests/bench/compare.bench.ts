import { resolve } from "node:path";
import { labelled, median } from "./harness";
import { buildRelease, probeOf } from "./release";

const TURNS = 3;

/** The two requests that Compare makes when a limit changes, with a year of history, beside release 0.2.0. They take turns. */
export default async function run(bench) {
  const probes = [];
  for (const checkout of [buildRelease(bench), resolve(".")])
    probes.push(await probeOf(bench, "tests/bench/compare-probe.ts", checkout));
  const turns = probes.map(() => []);
  for (let turn = 0; turn < TURNS; turn++)
    for (const [place, probe] of probes.entries()) turns[place].push(await probe());
  const [before, now] = turns.map((own) => ({
    "the comparison, ms": median(own.map(({ compare }) => compare)),
    "likely sales, ms": median(own.map(({ sales }) => sales)),
    "both, ms": median(own.map(({ both }) => both)),
    "likely passengers": own[0].passengers,
  }));
  return {
    ...labelled("0.2.0", before),
    ...labelled("now", now),
    "now / 0.2.0": now["both, ms"] / before["both, ms"],
  };
}
