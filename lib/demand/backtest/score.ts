import { FARE_UNITS } from "../sales/takings";
import { intervalOf, resamples, type Draw } from "./resample";
import { addCounts, noCounts, type Counts, type SalesRecord } from "./sales-record";
import { AIMS, type BacktestOptions, type Measures, type Scores } from "./vocabulary";

const DECIMALS: Record<keyof Measures, number> = {
  passengers: 2,
  seatSegments: 2,
  revenue: 2,
  refused: 2,
  emptySeats: 2,
  worstService: 5,
  shareOfHindsight: 5,
  gain: 5,
};
const MEASURES = Object.keys(DECIMALS) as (keyof Measures)[];

/** Scores records of the same departures. All are resampled alike, so their differences are paired. */
export function scorer(
  firstCome: SalesRecord,
  hindsight: SalesRecord,
  { aim, runs }: BacktestOptions,
  hasFares: boolean,
): (record: SalesRecord) => Scores {
  const dates = [...firstCome.keys()].sort();
  const everything = dates.flatMap((_, date) => Array.from({ length: runs }, (__, run): Draw => [date, run]));
  const samples = [everything, ...resamples(dates.length, runs)];
  function totalsOf(record: SalesRecord): Counts[] {
    const byDate = dates.map((date) => record.get(date)!);
    return samples.map((draws) =>
      draws.reduce((total, [date, run]) => addCounts(total, byDate[date]![run]!), noCounts()),
    );
  }
  const { measure } = AIMS[aim];
  const [base, best] = [firstCome, hindsight].map((record) =>
    totalsOf(record).map((counts) => counts[measure]),
  );
  const ratio = (part: number, whole: number): number => (whole === 0 ? 1 : part / whole);

  return (record) => {
    const [mean, ...others] = totalsOf(record).map((counts, sample): Measures => {
      const periods = sample === 0 ? runs : 1;
      return {
        passengers: counts.passengers / periods,
        seatSegments: counts.seatSegments / periods,
        revenue: hasFares ? counts.revenue / FARE_UNITS / periods : null,
        refused: (counts.requests - counts.passengers) / periods,
        emptySeats: (counts.seats - counts.seatSegments) / periods,
        worstService: record === hindsight ? null : ratio(counts.worstServed, counts.worstRequests),
        shareOfHindsight: ratio(counts[measure], best![sample]!),
        gain: ratio(counts[measure], base![sample]!) - 1,
      };
    });
    const each = (valueOf: (key: keyof Measures, round: (value: number) => number) => unknown): object =>
      Object.fromEntries(
        MEASURES.map((key) => [
          key,
          mean![key] === null ? null : valueOf(key, (value) => Number(value.toFixed(DECIMALS[key])) + 0),
        ]),
      );
    return {
      ...each((key, round) => round(mean![key]!)),
      intervals: each((key, round) => intervalOf(others.map((sample) => sample[key]!)).map(round)),
    } as Scores;
  };
}
