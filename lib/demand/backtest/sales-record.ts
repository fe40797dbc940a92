import { entryOf } from "@/lib/collections";

/** What adds up over departures. The last two are for each train's worst-served station. */
const COUNTS = [
  "passengers",
  "seatSegments",
  "revenue",
  "requests",
  "seats",
  "worstServed",
  "worstRequests",
] as const;
export type Counts = Record<(typeof COUNTS)[number], number>;

/** One policy's sales: by date, the counts of each run. */
export type SalesRecord = Map<string, Counts[]>;

export function noCounts(): Counts {
  return {
    passengers: 0,
    seatSegments: 0,
    revenue: 0,
    requests: 0,
    seats: 0,
    worstServed: 0,
    worstRequests: 0,
  };
}

export function addCounts(total: Counts, more: Counts): Counts {
  for (const key of COUNTS) total[key] += more[key];
  return total;
}

export function addRecord(total: SalesRecord, more: SalesRecord): void {
  for (const [date, runs] of more)
    entryOf(total, date, () => runs.map(noCounts)).forEach((counts, run) => addCounts(counts, runs[run]!));
}
