import { datesFrom, weekdayOf } from "@/lib/service-date";
import { seededRandom } from "@/lib/statistics/random";

/** A Monday. */
export const START = "2025-01-06";

/** Days of sales from START. `passengersOn` gets a day's index, its ISO weekday and its date. */
export function salesDays(count, passengersOn) {
  return datesFrom(START, count).map((date, day) => ({
    date,
    passengers: Float64Array.from(passengersOn(day, weekdayOf(date), date)),
  }));
}

/** Seeded Poisson counts, for means up to a few hundred. */
export function poissonCounts(seed) {
  const random = seededRandom(seed);
  return (mean) => {
    let count = 0;
    for (let time = -Math.log(1 - random()); time < mean; time -= Math.log(1 - random())) count += 1;
    return count;
  };
}

export function allTickets(stopCount) {
  const stops = [...Array(stopCount).keys()];
  return stops.flatMap((from) => stops.slice(from + 1).map((to) => ({ from, to })));
}

/** Each value is within a share of what is expected of it. */
export function expectNear(values, expected, share) {
  expect(
    [values].flat().map((value, index) => {
      const wanted = [expected].flat()[index];
      return Math.abs(value - wanted) <= share * wanted ? wanted : value;
    }),
  ).toEqual([expected].flat());
}
