import { compare } from "@/lib/server/compare/compare";
import { addDays } from "@/lib/service-date";
import { median, scaled, secondsOf } from "./harness";
import { FIRST_DAY, timeRun, withRailway } from "./synthetic-railway";

const USUAL = { trains: scaled(10), stops: 24, days: 36 };
const REQUEST = { to: addDays(FIRST_DAY, 27), rule: "cp" };

async function timeCompare(repeats) {
  const times = [];
  let result;
  for (let repeat = 0; repeat < repeats; repeat++)
    times.push(await secondsOf(async () => (result = await compare({ trainId: 1 }))));
  return { ms: 1000 * median(times.slice(repeats >> 1)), answer: JSON.stringify(result.outcomes) };
}

/** How Compare and a four-week run grow with ten times the stops, trains or history, and with the whole store. */
export default async function run(bench) {
  const measure = (size) =>
    withRailway(bench, size, async (url) => ({
      compareMs: (await timeCompare(size.stops > USUAL.stops ? 2 : 60)).ms,
      runSeconds: (await timeRun(url, 1, REQUEST)).seconds,
    }));
  const usual = await measure(USUAL);
  const figures = { "usual: Compare, ms": usual.compareMs, "usual: run, s": usual.runSeconds };
  for (const key of Object.keys(USUAL)) {
    const grown = await measure({ ...USUAL, [key]: 10 * USUAL[key] });
    figures[`10 times the ${key}: Compare / usual`] = grown.compareMs / usual.compareMs;
    figures[`10 times the ${key}: run / usual`] = grown.runSeconds / usual.runSeconds;
  }

  // A train of two classes, 276 tickets and 181 days holds 100,000 values.
  const small = await withRailway(bench, { trains: 1, days: 181 }, () => timeCompare(60));
  const large = await withRailway(bench, { trains: scaled(100), days: 181 }, () => timeCompare(60));
  if (small.answer !== large.answer) throw new Error("Compare gave two answers for one train");
  return {
    ...figures,
    "100,000 values stored: Compare, ms": small.ms,
    "10 million / 100,000 values stored": large.ms / small.ms,
  };
}
