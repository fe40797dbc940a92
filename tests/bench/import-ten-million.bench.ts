import { statSync } from "node:fs";
import { measureCommand, requireValue } from "./harness";
import { writeDemand } from "./synthetic-demand";

/** How time and memory grow from one to ten million rows, in random order. */
export default async function run(bench) {
  const figures = {};
  const runs = [];
  for (const millions of [1, 10]) {
    const { stops, demand, passengers } = writeDemand(bench, millions * 1_000_000, { shuffled: true });
    const url = await bench.newDatabase();
    await measureCommand(["import", stops], url);
    const { seconds, cpuSeconds, peakMB } = await measureCommand(["import", demand], url);
    await requireValue(url, "SELECT sum(total) FROM current_demand", passengers);
    runs.push({ seconds, cpuSeconds });
    figures[`${millions} million: file, MB`] = statSync(demand).size / 2 ** 20;
    figures[`${millions} million: time, s`] = seconds;
    figures[`${millions} million: CPU time, s`] = cpuSeconds;
    figures[`${millions} million: peak memory, MB`] = peakMB;
  }
  figures["time, 10 million / 1 million"] = runs[1].seconds / runs[0].seconds;
  figures["CPU time, 10 million / 1 million"] = runs[1].cpuSeconds / runs[0].cpuSeconds;
  return figures;
}
