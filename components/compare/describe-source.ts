import type { Provenance } from "@/lib/schemas/results/compare";
import { counted, listed } from "@/lib/text";
import { day, dayRange, figure, weekdayList } from "../format";

function describeForecast({ date, days, first, last, forecast }: Provenance): string {
  const { event, lender, adjustments } = forecast!;
  const bases = [
    ...(days > 0 ? [`${counted(days, "day")}, ${dayRange(first!, last!)}`] : []),
    ...(lender ? [`train ${lender}`] : []),
  ];
  const details = [
    `based on ${bases.join(", and on ")}`,
    ...(event ? [`allowing for ${event}`] : []),
    ...(adjustments.length > 0 ? [`adjusted for ${listed(adjustments.map((note) => `“${note}”`))}`] : []),
  ];
  return `the forecast for ${day(date!)} (${details.join("; ")})`;
}

export function describeDemand(source: Provenance): string {
  const { bookings } = source;
  if (!bookings) return describeExpected(source);
  const waiting = bookings.waitlisted > 0 ? `, ${figure(bookings.waitlisted)} waiting` : "";
  return `${figure(bookings.sold)} sold by ${day(bookings.heardOn)}${waiting} and those still to come, going by ${bookings.curves === "assumed" ? "assumed booking curves and " : ""}${describeExpected(source)}`;
}

function describeExpected(source: Provenance): string {
  const { demand, days, first, last, weekdays } = source;
  if (demand === "forecast") return describeForecast(source);
  if (demand === "undated") return "the figures that have no date";
  if (demand === "day") return `the figures of ${day(first!)}`;
  return `the mean of ${counted(days, "day")}, ${dayRange(first!, last!)}${weekdays && weekdays.length < 7 ? ` (${weekdayList(weekdays)})` : ""}`;
}

export const SEAT_ORIGINS: Record<Provenance["seatsFrom"], string> = {
  train: "",
  date: ", as given for this date",
  "what-if": ", set by hand",
};
