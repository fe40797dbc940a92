import { DAY_MINUTES, clockText } from "@/lib/rail/network/stop-times";
import { weekdayName, weekdayOf } from "@/lib/service-date";
import { counted } from "@/lib/text";
import { day, dayRange, percent } from "../format";

/** "07:05", or "02:00 +1" on the next day. */
export function timeOfDay(minutes: number | null): string {
  if (minutes === null) return "–";
  const days = Math.floor(minutes / DAY_MINUTES);
  return `${clockText(minutes - days * DAY_MINUTES)}${days > 0 ? ` +${days}` : ""}`;
}

export const periodName = (from: string, to: string): string =>
  from === to ? `${weekdayName(weekdayOf(from))} ${day(from)}` : dayRange(from, to);

export const windowName = (minutes: number): string =>
  minutes > 0 && minutes % 60 === 0 ? counted(minutes / 60, "hour") : counted(minutes, "minute");

/** It is 100% only if nobody is refused. */
export const servedShare = (share: number): string => percent(share < 1 ? Math.min(share, 0.999) : 1);

/** Which of the figures are sales, and which a forecast. */
export function basisOf(from: string, to: string, today: string): string {
  const past =
    "Past days are what was sold. Refused requests are not recorded, so they are estimated from waiting lists and sold-out trains.";
  const coming = "Coming days are likely sales, from the forecast and the bookings so far.";
  return [from < today && past, to >= today && coming].filter(Boolean).join(" ");
}
