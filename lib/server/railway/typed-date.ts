import { addDays, daysBetween, isServiceDate, weekdayOf } from "@/lib/service-date";

const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split(" ");
const NEAR_DAYS = ["yesterday", "today", "tomorrow"];

const placeIn = (names: readonly string[], word: string): number =>
  word.length < 3 ? -1 : names.findIndex((name) => name.startsWith(word));

function dateIn(words: readonly string[], today: string): string | undefined {
  const [first, second, year] = words as [string, string?, string?];
  if (second === undefined) {
    const [near, weekday] = [placeIn(NEAR_DAYS, first), placeIn(WEEKDAYS, first)];
    if (near >= 0) return addDays(today, near - 1);
    if (weekday >= 0) return addDays(today, (weekday + 8 - weekdayOf(today)) % 7);
    return isServiceDate(first) ? first : undefined;
  }
  const [day, month] = /^\d/.test(first) ? [first, second] : [second, first];
  const monthAndDay = [String(placeIn(MONTHS, month) + 1), day]
    .map((part) => part.padStart(2, "0"))
    .join("-");
  const years = year ? [year] : [-1, 0, 1].map((step) => Number(today.slice(0, 4)) + step);
  const distance = (date: string): number => Math.abs(daysBetween(today, date));
  return years
    .map((own) => `${own}-${monthAndDay}`)
    .filter(isServiceDate)
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** A date at either end of a search, such as "2025-01-25", "25 Jan", "Friday" or "tomorrow". With no year, it is the nearest. */
export function splitOffDate(text: string, today: string): { date: string; rest: string } | undefined {
  const words = text
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  for (let count = Math.min(3, words.length); count > 0; count--)
    for (const [own, rest] of [
      [words.slice(-count), words.slice(0, -count)],
      [words.slice(0, count), words.slice(count)],
    ]) {
      const date = dateIn(own!, today);
      if (date) return { date, rest: rest!.join(" ") };
    }
  return undefined;
}
