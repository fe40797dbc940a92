import { entryOf } from "@/lib/collections";
import { moneyDifference } from "@/lib/rail/network/money";
import { toUtcDate, weekdayName, WEEKDAYS } from "@/lib/service-date";
import { listed } from "@/lib/text";
import { operatorZone } from "./operator-clock";

const NO_VALUE = "–";
const formats = new Map<string, Intl.NumberFormat>();

function digits(value: number | string, least: number, most: number): string {
  const key = `${least} ${most}`;
  if (!formats.has(key))
    formats.set(
      key,
      new Intl.NumberFormat("en-GB", {
        minimumFractionDigits: least,
        maximumFractionDigits: most,
        signDisplay: "negative",
      }),
    );
  return formats
    .get(key)!
    .format(value as number)
    .replace("-", "−");
}

/** With at most this many decimals. */
export function figure(value: number | null | undefined, decimals = 0): string {
  return value === null || value === undefined ? NO_VALUE : digits(value, 0, decimals);
}

export function fixed(value: number | null | undefined, decimals: number): string {
  return value === null || value === undefined ? NO_VALUE : digits(value, decimals, decimals);
}

export function signed(value: number, decimals = 0): string {
  return `${value > 0 ? "+" : ""}${figure(value, decimals)}`;
}

export function percent(share: number | null | undefined, decimals = 1): string {
  return share === null || share === undefined ? NO_VALUE : `${fixed(100 * share, decimals)}%`;
}

let currency: Intl.NumberFormat | undefined;

/** The operator's currency holds for every screen. With none, money is a bare figure. */
export function showMoneyIn(code: string | null): void {
  if ((currency?.resolvedOptions().currency ?? null) === code) return;
  currency = code
    ? new Intl.NumberFormat("en-GB", {
        style: "currency",
        currency: code,
        currencyDisplay: "narrowSymbol",
        signDisplay: "negative",
      })
    : undefined;
}

/** Decimal text is formatted as it stands, without passing through a binary fraction. */
export function money(amount: string | null | undefined): string {
  if (amount === null || amount === undefined) return NO_VALUE;
  return currency?.format(amount as `${number}`).replace("-", "−") ?? digits(amount, 2, 2);
}

/** For an estimate, whose small change would mean nothing. */
export function roughMoney(amount: number | null | undefined): string {
  return amount === null || amount === undefined ? NO_VALUE : money(amount.toFixed(0)).replace(/\.0+$/, "");
}

export function moneyChange(amount: string, from: string): string {
  const change = moneyDifference(amount, from)!;
  return `${/^[1-9]|^0\./.test(change) ? "+" : ""}${money(change)}`;
}

const DAY = new Intl.DateTimeFormat("en-GB", {
  day: "numeric",
  month: "short",
  year: "numeric",
  timeZone: "UTC",
});
const SHORT_DAY = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });
const moments = new Map<string, Intl.DateTimeFormat>();

export const day = (date: string): string => DAY.format(toUtcDate(date));
export const shortDay = (date: string): string => SHORT_DAY.format(toUtcDate(date));
export const dayRange = (first: string, last: string): string =>
  DAY.formatRange(toUtcDate(first), toUtcDate(last));
/** In the operator's time zone. */
export function moment(time: string): string {
  const timeZone = operatorZone();
  return entryOf(
    moments,
    timeZone,
    () => new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short", timeZone }),
  ).format(new Date(time));
}

export function weekdayList(days: readonly number[]): string {
  if (days.length === WEEKDAYS.length) return "Daily";
  const sorted = days.toSorted();
  const isRun = sorted.length > 2 && sorted.at(-1)! - sorted[0]! === sorted.length - 1;
  return isRun
    ? `${weekdayName(sorted[0]!)}–${weekdayName(sorted.at(-1)!)}`
    : sorted.map(weekdayName).join(", ") || "Listed dates";
}

export function seatRange(seats: readonly number[]): string {
  const [least, most] = [Math.min(...seats), Math.max(...seats)];
  return seats.length === 0 ? "not set" : least === most ? figure(least) : `${figure(least)}–${figure(most)}`;
}

/** Keeps both ends, since stations of one town differ only at the end. */
export function shortened(text: string, length: number): string {
  const characters = [...text];
  const tail = Math.floor(length / 3);
  return characters.length > length
    ? [...characters.slice(0, length - tail - 1), "…", ...characters.slice(-tail)].join("")
    : text;
}

export function formerNamesHint(names: readonly string[] = []): string | undefined {
  return names.length > 0 ? `Files may still call it ${listed(names, "or")}.` : undefined;
}
