import fc from "fast-check";
import { eventFinder } from "@/lib/demand/history/events";
import { addDays, daysBetween } from "@/lib/service-date";
import { forAll } from "../support/property";

const day = fc.integer({ min: 0, max: 90 }).map((days) => addDays("2024-11-20", days));
const event = fc
  .record({ first: day, days: fc.constantFrom(0, 20, 70), isOwn: fc.constantFrom(true, false, undefined) })
  .map(({ first, days, isOwn }) => ({ first, last: addDays(first, days), isOwn }));

test("a date's event is the shortest, then the train's own, then the first given", () => {
  forAll(fc.tuple(fc.array(event, { maxLength: 12 }), day), ([events, date]) => {
    const rank = ({ first, last, isOwn }) => 2 * daysBetween(first, last) + Number(!isOwn);
    const [expected] = events
      .filter(({ first, last }) => first <= date && date <= last)
      .sort((a, b) => rank(a) - rank(b));
    expect(eventFinder(events)(date)).toBe(expected);
  });
});
