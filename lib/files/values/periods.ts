import { addDays } from "@/lib/service-date";
import { parseMonth } from "./dates";

/** A year as 2025, a quarter as 2025-Q1, a month as 2025-01, or an ISO week as 2025-W01. */
export type Period = string;

export function parsePeriod(text: string): Period | undefined {
  if (/^(19|20)\d\d$/.test(text)) return text;
  const year = /(?<!\d)(19|20)\d\d(?!\d)/.exec(text)?.[0];
  const [, unit, number] =
    /^[-/ ]?(Q(?=[1-4]\b)|W) ?(\d\d?)[-/ ]?$/i.exec(text.replace(year ?? "", "")) ?? [];
  if (!year || !unit || !number) return parseMonth(text);
  if (unit.toUpperCase() === "Q") return `${year}-Q${number}`;
  return Number(number) >= 1 && Number(number) <= 53 ? `${year}-W${number.padStart(2, "0")}` : undefined;
}

export function datesBetween(first: string, last: string): string[] {
  const dates: string[] = [];
  for (let date = first; date <= last; date = addDays(date, 1)) dates.push(date);
  return dates;
}

export function daysOf(period: Period): string[] {
  const [year, unit, number] = [period.slice(0, 4), period[5], Number(period.slice(6))];
  if (unit === "Q")
    return [2, 1, 0].flatMap((back) => daysOf(`${year}-${String(3 * number - back).padStart(2, "0")}`));
  if (unit === "W") {
    // The first week is the one with 4 January.
    const sinceMonday = (new Date(`${year}-01-04`).getUTCDay() + 6) % 7;
    const monday = addDays(`${year}-01-04`, 7 * (number - 1) - sinceMonday);
    return datesBetween(monday, addDays(monday, 6));
  }
  const first = `${period}-01-01`.slice(0, 10);
  return datesBetween(first, addDays(first, unit ? 30 : 365)).filter((date) => date.startsWith(period));
}
