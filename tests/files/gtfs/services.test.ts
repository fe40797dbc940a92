import fc from "fast-check";
import { mergeServices } from "@/lib/files/gtfs/services";
import { runsOn } from "@/lib/rail/network/calendar";
import { datesFrom, WEEKDAYS } from "@/lib/service-date";
import { forAll } from "../../support/property";

const DATES = datesFrom("2024-12-01", 60);
const date = fc.constantFrom(...DATES.slice(5, -5));
const exceptions = fc.uniqueArray(fc.record({ date, runs: fc.boolean() }), { selector: (day) => day.date });
const service = fc.oneof(
  fc.record({ operatingDays: fc.subarray(WEEKDAYS), validFrom: date, validTo: date, exceptions }),
  exceptions.map((days) => ({ operatingDays: [], validFrom: null, validTo: null, exceptions: days })),
);

test("a merged calendar runs on just the days on which one of its services does", () => {
  forAll(fc.array(service, { minLength: 1, maxLength: 3 }), (services) => {
    const merged = mergeServices(services);
    expect(DATES.filter((day) => runsOn(merged, day))).toEqual(
      DATES.filter((day) => services.some((one) => runsOn(one, day))),
    );
  });
});
