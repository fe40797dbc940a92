import fc from "fast-check";
import { eventFinder } from "@/lib/demand/history/events";
import { addDays, daysBetween } from "@/lib/service-date";
import { forAll } from "../support/property";

const day = fc.integer({ min: 0, max: 90 }).map((days) => addDays("2024-11-20", days));
const event = fc
  .record({
    first: day,
    days: fc.constantFrom(0, 20, 70),
    isOwn: fc.constantFrom(true, false, undefined),
    percent: fc.constantFrom(null, 0, 50),
  })
  .map(({ first, days, ...rest }) => ({ first, last: addDays(first, days), ...rest }));

test("a date's event is one with a stated figure, then the shortest, then the train's own, then the first given", () => {
  forAll(fc.tuple(fc.array(event, { maxLength: 12 }), day), ([events, date]) => {
    const rank = ({ first, last, isOwn, percent }) =>
      1000 * Number(percent === null) + 2 * daysBetween(first, last) + Number(!isOwn);
    const [expected] = events
      .filter(({ first, last }) => first <= date && date <= last)
      .sort((a, b) => rank(a) - rank(b));
    expect(eventFinder(events)(date)).toBe(expected);
  });
});
