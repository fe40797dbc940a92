import type { XAxisProps } from "recharts";
import { datesFrom, daysBetween, fromUtcDate, toUtcDate } from "@/lib/service-date";
import { day, shortDay } from "../format";
import { AXIS } from "./chart-parts";

const MOST_TICKS = 12;
const LONG_SPAN_DAYS = 180;

export const timeOf = (date: string): number => toUtcDate(date).getTime();

/** An axis on which days without figures keep their room. Rows have a `date`, and are in order. */
export function dateAxis(dates: readonly string[]): XAxisProps {
  const span = daysBetween(dates[0]!, dates.at(-1)!) + 1;
  const step = Math.ceil(span / MOST_TICKS);
  return {
    ...AXIS,
    type: "number",
    dataKey: ({ date }: { date: string }) => timeOf(date),
    domain: ["dataMin", "dataMax"],
    padding: { left: 8, right: 8 },
    ticks: datesFrom(dates[0]!, span)
      .filter((_, index) => index % step === 0)
      .map(timeOf),
    tickFormatter: (time: number) => (span > LONG_SPAN_DAYS ? day : shortDay)(fromUtcDate(new Date(time))),
  };
}
