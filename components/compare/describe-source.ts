import type { Source } from "@/lib/server/compare/load-departure";
import { counted } from "@/lib/text";
import { day, dayRange, weekdayList } from "../format";

export function describeDemand({ demand, days, first, last, weekdays }: Source): string {
  if (demand === "undated") return "the figures that have no date";
  if (demand === "day") return `the figures of ${day(first!)}`;
  return `the mean of ${counted(days, "day")}, ${dayRange(first!, last!)}${weekdays && weekdays.length < 7 ? ` (${weekdayList(weekdays)})` : ""}`;
}

export const SEAT_ORIGINS: Record<Source["seatsFrom"], string> = {
  train: "",
  date: ", as given for this date",
  "what-if": ", set by hand",
};
