import { addDays, isServiceDate } from "@/lib/service-date";
import type { DateOrder } from "../read-options";
import { isDateFiller, monthNamed } from "./calendar-names";
import { withWesternYear } from "./eras";
import { plainWords } from "./vocabulary";

const TIME_OF_DAY =
  /[T,\s]+\d{1,2}[:h]\d\d(:\d\d([.,]\d+)?)?\s*([ap]\.?m\.?)?\s*(Z|UTC|GMT|[+-]\d\d(:?\d\d)?)?$/i;
/** What may follow a date that starts with its year: a weekday, a bare hour, or a time without colons. */
const AFTER_YEAR_FIRST =
  /(?<=^\d{4}\D ?\d\d?\D ?\d\d?[日일]?)(\s*\(?(星期.|[周週].|[月火水木金土日]曜日|[월화수목금토일]요일|(?<=\()[月火水木金土日一二三四五六월화수목금토일])\)?|\s+\(?[A-Za-z]{2,9}\)?|[T\s]\d\d)$|(?<=^\d{8})[T\s]?([01]\d|2[0-3])[0-5]\d([0-5]\d)?Z?$/;
const YEAR_FIRST =
  /^(\d{4})\s*[-/.年년]\s*(\d{1,2})\s*[-/.月월]\s*(\d{1,2})\s*[日号號일.]?$|^(\d{4})(\d\d)(\d\d)$/;
const ORDER_UNKNOWN = /^(?:\p{L}+\.?,?\s+)?(\d{1,2})[-/. ]\s?(\d{1,2})[-/. ]\s?(\d{4}|\d\d)(?:\s?[гr]\.?)?$/u;

/** Two-digit years turn at 1970. */
export function withCentury(year: string): string {
  return /^\d\d$/.test(year) ? (Number(year) < 70 ? "20" : "19") + year : year;
}

function dateOf(year: string, month: string | number, day: string): string | undefined {
  const date = `${withCentury(year)}-${String(month).padStart(2, "0")}-${day.padStart(2, "0")}`;
  return isServiceDate(date) ? date : undefined;
}

/** A spreadsheet's count of days, for dates from 1954 to 2119. Smaller numbers are too likely to be something else. */
export function dateFromSerial(serial: number): string | undefined {
  return serial >= 20_000 && serial < 80_000 ? addDays("1899-12-30", Math.floor(serial + 1e-8)) : undefined;
}

/** The calendar date as written: a time of day and its zone are dropped, never applied. */
function datePart(text: string): string {
  if (text.length > 60) return "";
  const plain = text.normalize("NFKC").replace(/[०-९]/g, (digit) => String(digit.charCodeAt(0) - 0x966));
  return withWesternYear(plain.replace(TIME_OF_DAY, "").trim()).replace(AFTER_YEAR_FIRST, "").trim();
}

/** The numbers of a date that has as many as `count`, and the month that it names. */
function aroundMonthName(text: string, count: number): { numbers: string[]; month: number } | undefined {
  const words = plainWords(
    text
      .replace(/(\d)(st|nd|rd|th|er)\b/gi, "$1")
      .replace(/(\d)(\p{L})/gu, "$1 $2")
      .replace(/(\p{L})(\d)/gu, "$1 $2"),
  ).split(" ");
  const numbers = words.filter((word) => /^\d+$/.test(word));
  if (numbers.length !== count || words.length === count) return undefined;
  const names = words.filter((word) => !numbers.includes(word) && !isDateFiller(word));
  const month = names.length === 1 ? monthNamed(names[0]!) : undefined;
  return month === undefined ? undefined : { numbers, month };
}

function withMonthName(text: string): string | undefined {
  const found = /\d\D+\d/.test(text) ? aroundMonthName(text, 2) : undefined;
  if (!found) return undefined;
  const [first = "", second = ""] = found.numbers;
  return first.length === 4 ? dateOf(first, found.month, second) : dateOf(second, found.month, first);
}

/** A month without a day, such as 2025-01, 01/2025 or Jan-25, in the first of those forms. */
export function parseMonth(text: string): string | undefined {
  const date = datePart(text);
  const yearFirst = /^(\d{4})\s*(?:[-/.年년M]\s*(\d\d?)\s*[月월]?|(\d\d))$/.exec(date);
  if (yearFirst) return dateOf(yearFirst[1]!, yearFirst[2] ?? yearFirst[3]!, "1")?.slice(0, 7);
  const yearLast = /^(\d\d?)[-/.](\d{4})$/.exec(date);
  if (yearLast) return dateOf(yearLast[2]!, yearLast[1]!, "1")?.slice(0, 7);
  const named = /^\p{L}[\p{L}\p{M}]+\D{1,4}(\d\d|\d{4})\D{0,5}$|^\d{4}\W\p{L}+$/u.test(date)
    ? aroundMonthName(date, 1)
    : undefined;
  return named && dateOf(named.numbers[0]!, named.month, "1")?.slice(0, 7);
}

/** The three numbers of a date such as 01/02/2025, whose order it does not state. */
export function unorderedParts(text: string): [string, string, string] | undefined {
  const match = ORDER_UNKNOWN.exec(datePart(text));
  return match ? [match[1]!, match[2]!, match[3]!] : undefined;
}

export function parseDate(text: string, order?: DateOrder): string | undefined {
  const date = datePart(text);
  const yearFirst = YEAR_FIRST.exec(date)?.slice(1).filter(Boolean);
  if (yearFirst) return dateOf(yearFirst[0]!, yearFirst[1]!, yearFirst[2]!);
  if (/^\d{5}([.,]\d+)?$/.test(date)) return dateFromSerial(parseInt(date));
  // Taiwan's systems write 1140314.
  if (/^1[0-4]\d{5}$/.test(date)) return parseDate(date.replace(/(...)(..)(..)/, "$1/$2/$3"));
  const parts = unorderedParts(date);
  if (!parts) return withMonthName(date);
  const [a, b, c] = parts;
  return order && { dmy: dateOf(c, b, a), mdy: dateOf(c, a, b), ymd: dateOf(a, b, c) }[order];
}

/** The order that a date proves; "either" for one such as 01/02/2025; nothing if it has no bearing. */
export function orderEvidence(text: string): DateOrder | "either" | undefined {
  if (!unorderedParts(text)) return undefined;
  const [dayFirst, monthFirst] = [parseDate(text, "dmy"), parseDate(text, "mdy")];
  if (dayFirst === monthFirst) return undefined;
  return monthFirst === undefined ? "dmy" : dayFirst === undefined ? "mdy" : "either";
}

/** Whether text is a date by its look alone. A bare number is not: it could as well be a count or a code. */
export function looksLikeDate(text: string): boolean {
  return (
    !/^(\d{5}([.,]\d+)?|\d{7}|\d{9,})$/.test(text) &&
    (parseDate(text, "dmy") ?? parseDate(text, "mdy")) !== undefined
  );
}

export function looksLikeTime(text: string): boolean {
  return /^\d{1,3}[:h]\d\d(:\d\d)?\s*([ap]m)?$/i.test(text);
}
