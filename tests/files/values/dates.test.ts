import { looksLikeDate, orderEvidence, parseDate } from "@/lib/files/values/dates";

test.each([
  "2025-01-03",
  "2025/1/3",
  "2025.01.03",
  "20250103",
  "2025年1月3日",
  "2025年1月3日 星期五",
  "2025/01/03(金)",
  "2025-01-03 Fri",
  "2025-01-03 07",
  "2025-01-03 08h30",
  "20250103083000",
  "2025-01-03T23:30:00-08:00",
  "2025/1/3 7:05 PM",
  "3-Jan-25",
  "Jan 3, 2025",
  "Friday, 3rd January 2025",
  "03JAN2025",
  "3 janv. 2025",
  "3. Januar 2025",
  "3 de enero de 2025",
  "45660",
  "45660.75",
  "２０２５－０１－０３",
])("%s is 3 January 2025", (text) => {
  expect(parseDate(text)).toBe("2025-01-03");
});

test.each(["2025-02-30", "2025-13-01", "2025-01", "12", "3 ju 2025", "tomorrow", ""])(
  "%j is no date",
  (text) => {
    expect(parseDate(text, "dmy")).toBeUndefined();
  },
);

test("a date that does not state its order is read only with one", () => {
  expect([undefined, "dmy", "mdy", "ymd"].map((order) => parseDate("01/02/03", order))).toEqual([
    undefined,
    "2003-02-01",
    "2003-01-02",
    "2001-02-03",
  ]);
});

test("only a day past the twelfth proves an order", () => {
  expect(["13/01/2025", "01/13/2025", "01/02/2025", "02/02/2025", "2025-01-13"].map(orderEvidence)).toEqual([
    "dmy",
    "mdy",
    "either",
    undefined,
    undefined,
  ]);
});

test("a number that could be a count or a ticket's id does not look like a date", () => {
  expect(["45660", "202501030001", "2025-01-03"].map(looksLikeDate)).toEqual([false, false, true]);
});
