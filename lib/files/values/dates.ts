import { addDays, isServiceDate } from "@/lib/service-date";
import type { DateOrder } from "../read-options";
import { plainWords } from "./words";

const MONTH_NAMES = [
  "january janvier januar janner enero",
  "february fevrier februar febrero",
  "march mars marz maerz mrz marzo",
  "april avril abril",
  "may mai mayo",
  "june juin juni junio",
  "july juillet juli julio",
  "august aout agosto",
  "september septembre septiembre setiembre",
  "october octobre oktober octubre",
  "november novembre noviembre",
  "december decembre dezember diciembre",
].map((names) => names.split(" "));

const WEEKDAY_OR_LINK =
  /^(de|del|of|le|den|(mon|tue|wed|thu|fri|sat|sun|lun|mer|jeu|ven|sam|dim|die|mit|don|fre|son|mie|jue|vie|sab|dom)[a-z]*|mardi|martes|mo|di|mi|do|fr|sa|so)$/;
const TIME_OF_DAY =
  /[T,\s]+\d{1,2}[:h]\d\d(:\d\d([.,]\d+)?)?\s*([ap]\.?m\.?)?\s*(Z|UTC|GMT|[+-]\d\d(:?\d\d)?)?$/i;
/** What may follow a date that starts with its year: a weekday, a bare hour, or a time without colons. */
const AFTER_YEAR_FIRST =
  /(?<=^\d{4}\D\d\d?\D\d\d?日?)(\s*\(?(星期.|周.|[月火水木金土日]曜日|(?<=\()[月火水木金土日])\)?|\s+\(?[A-Za-z]{2,9}\)?|[T\s]\d\d)$|(?<=^\d{8})[T\s]?([01]\d|2[0-3])[0-5]\d([0-5]\d)?Z?$/;
const YEAR_FIRST = /^(\d{4})\s*[-/.年]\s*(\d{1,2})\s*[-/.月]\s*(\d{1,2})\s*[日号.]?$|^(\d{4})(\d\d)(\d\d)$/;
const ORDER_UNKNOWN = /^(?:\p{L}+\.?,?\s+)?(\d{1,2})[-/. ]\s?(\d{1,2})[-/. ]\s?(\d{4}|\d\d)$/u;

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
  return text.length > 60
    ? ""
    : text.normalize("NFKC").replace(TIME_OF_DAY, "").replace(AFTER_YEAR_FIRST, "").trim();
}

function withMonthName(text: string): string | undefined {
  if (!/\d\D+\d/.test(text)) return undefined;
  const words = plainWords(
    text
      .replace(/(\d)(st|nd|rd|th|er)\b/gi, "$1")
      .replace(/(\d)(\p{L})/gu, "$1 $2")
      .replace(/(\p{L})(\d)/gu, "$1 $2"),
  )
    .split(" ")
    .filter((word) => !WEEKDAY_OR_LINK.test(word));
  const [first, second, ...more] = words.filter((word) => /^\d+$/.test(word));
  const name = words.find((word) => /^\D{3,}$/.test(word));
  if (words.length !== 3 || !first || !second || more.length > 0 || !name) return undefined;
  const months = MONTH_NAMES.flatMap((names, index) =>
    names.some((full) => full.startsWith(name)) ? [index + 1] : [],
  );
  if (months.length !== 1) return undefined;
  return first.length === 4 ? dateOf(first, months[0]!, second) : dateOf(second, months[0]!, first);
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
    !/^(\d{5}([.,]\d+)?|\d{9,})$/.test(text) &&
    (parseDate(text, "dmy") ?? parseDate(text, "mdy")) !== undefined
  );
}

export function looksLikeTime(text: string): boolean {
  return /^\d{1,3}[:h]\d\d(:\d\d)?\s*([ap]m)?$/i.test(text);
}
