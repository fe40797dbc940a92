import { DayCollector } from "@/lib/files/demand/day-collector";
import { seededRandom } from "@/lib/statistics/random";

test("entries in any order, spilled over many buckets, give each day once with the plain sums", () => {
  const random = seededRandom(7);
  const below = (limit) => Math.floor(random() * limit);
  const collector = new DayCollector(10_000_000);
  const expected = {};
  for (let line = 1; line <= 30_000; line++) {
    const entry = { train: below(4), classIndex: below(2), date: `2025-01-1${below(10)}`, pair: below(20) };
    const key = Object.values(entry).join();
    collector.add({ ...entry, passengers: line, waitlisted: 0, soldOut: false, line });
    expected[key] = (expected[key] ?? 0) + line;
  }
  const days = [...collector.batches()].flatMap((batch) => batch.days);
  collector.close();
  expect(days).toHaveLength(4 * 2 * 10);
  const sums = days.flatMap(({ train, classIndex, date, pairs }) =>
    [...pairs].map(([pair, { passengers }]) => [[train, classIndex, date, pair].join(), passengers]),
  );
  expect(Object.fromEntries(sums)).toEqual(expected);
});
