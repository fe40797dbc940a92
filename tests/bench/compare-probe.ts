// Runs on today's code and on that of 0.2.0, so it uses only what both have. Its argument is the address of an empty database.
import { compare, simulateSales } from "@/lib/server/operations";
import { addDays } from "@/lib/service-date";
import { median, secondsOf } from "@/tests/bench/harness";
import { withRailway } from "@/tests/bench/synthetic-railway";

const WARM_UP = 10;
const CHANGES = 30;
const RULES = ["cea", "cel", "cp"];

const today = new Date().toLocaleDateString("sv");
const railway = { trains: 1, days: 371, firstDay: today };

await withRailway({ newDatabase: () => process.argv[2] }, railway, async () => {
  const times = { compare: [], sales: [], both: [] };
  let passengers;
  for (let change = 0; change < WARM_UP + CHANGES; change++) {
    const settings = { ticketLimits: [{ origin: "Station 1", destination: "Station 9", max: change }] };
    const request = { trainId: 1, date: addDays(today, 9), rules: RULES, settings };
    const first = await secondsOf(() => compare(request));
    const second = await secondsOf(async () => {
      const { sales } = await simulateSales({ ...request, suited: RULES, aim: "load" });
      passengers = sales.plans[0].passengers;
    });
    if (change < WARM_UP) continue;
    times.compare.push(first);
    times.sales.push(second);
    times.both.push(first + second);
  }
  const medians = Object.entries(times).map(([name, seconds]) => [name, 1000 * median(seconds)]);
  console.log(JSON.stringify({ ...Object.fromEntries(medians), passengers }));
});
