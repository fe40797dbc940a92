import { decimalEvidence, parseNumber } from "@/lib/files/values/numbers";

test.each([
  ["1,234.5", "point", 1234.5],
  ["1.234,5", "comma", 1234.5],
  ["1\u202f234,5", "comma", 1234.5],
  ["1'234.50", "point", 1234.5],
  ["12,34,567", "point", 1234567],
  ["１２", "point", 12],
  ["1e3", "point", 1000],
  ["€ 12,50", "comma", 12.5],
  ["12.50 EUR", "point", 12.5],
  ["CHF 12.-", "point", 12],
  ["553元", "point", 553],
  ["-$5", "point", -5],
  ["(5.00)", "point", -5],
  ["5-", "point", -5],
  ["−5", "point", -5],
])("%s with a decimal %s is %d", (text, mark, value) => {
  expect(parseNumber(text, mark, "money")).toBe(value);
});

test.each(["1,23", "1.2.3", "12 34", "NaN", "Infinity", "0x10", "1e999", "about 5", "5%", "€5"])(
  "%s is no count",
  (text) => {
    expect(parseNumber(text, "point")).toBeUndefined();
  },
);

test("three digits after a mark prove nothing, unless a zero comes first", () => {
  expect(["1,234", "0,234", "1,23", "1,234.5", "1234"].map((text) => decimalEvidence(text))).toEqual([
    "either",
    "comma",
    "comma",
    "point",
    undefined,
  ]);
});
