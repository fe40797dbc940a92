import { EVERY_DAY, runsOn } from "@/lib/rail/network/calendar";
import { addDays, datesFrom, daysBetween, isServiceDate, weekdayOf } from "@/lib/service-date";

test("only real dates in the ISO form are service dates", () => {
  expect(["2024-02-29", "2025-02-29", "2100-02-29", "2025-1-3", "0025-01-03"].filter(isServiceDate)).toEqual([
    "2024-02-29",
  ]);
});

test("days are counted across leap days and changes of clock", () => {
  expect(datesFrom("2024-02-28", 3)).toEqual(["2024-02-28", "2024-02-29", "2024-03-01"]);
  expect(addDays("2025-01-01", -1)).toBe("2024-12-31");
  expect(daysBetween("2025-03-01", "2025-04-01")).toBe(31);
});

test("weeks run from Monday, 1, to Sunday, 7", () => {
  expect(datesFrom("2024-01-01", 8).map(weekdayOf)).toEqual([1, 2, 3, 4, 5, 6, 7, 1]);
});

test("a train runs on its weekdays within its bounds, and an exception overrides both", () => {
  const exceptions = [
    { date: "2024-01-08", runs: false },
    { date: "2024-01-31", runs: true },
  ];
  const calendar = { operatingDays: [1], validFrom: "2024-01-01", validTo: "2024-01-15", exceptions };
  expect(datesFrom("2023-12-20", 60).filter((date) => runsOn(calendar, date))).toEqual([
    "2024-01-01",
    "2024-01-15",
    "2024-01-31",
  ]);
  expect(runsOn(EVERY_DAY, "2099-12-31")).toBe(true);
});

test("a long list of exceptions holds as a short one does, even after it grows", () => {
  const dates = datesFrom("2024-01-01", 60);
  const exceptions = dates.slice(0, 40).map((date, day) => ({ date, runs: day !== 7 }));
  const daysOff = () => dates.filter((date) => !runsOn({ ...EVERY_DAY, exceptions }, date));
  expect(daysOff()).toEqual(["2024-01-08"]);
  exceptions.push({ date: "2024-02-29", runs: false });
  expect(daysOff()).toEqual(["2024-01-08", "2024-02-29"]);
});
