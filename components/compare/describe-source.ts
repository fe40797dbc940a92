import type { Provenance } from "@/lib/schemas/results/compare";
import { counted, listed } from "@/lib/text";
import { day, dayRange, figure, percent, weekdayList } from "../format";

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

/** How many want to travel, in a sentence or two. */
export function describeDemand({ bookings }: Provenance, passengers: number, demandScale?: number): string {
  const scaled = demandScale === undefined ? "" : `, with demand at ${percent(demandScale, 0)}`;
  if (!bookings) return `${counted(passengers, "passenger wants", "passengers want")} to travel${scaled}.`;
  const waiting = bookings.waitlisted > 0 ? `, and ${figure(bookings.waitlisted)} waiting` : "";
  return `${figure(bookings.sold)} sold by ${day(bookings.heardOn)}${waiting}. About ${figure(passengers - bookings.sold)} more are expected${scaled}.`;
}

/** Where that figure comes from, to follow "rests on". */
export function describeBasis(source: Provenance): string {
  const { bookings } = source;
  if (!bookings) return describeExpected(source);
  return `its bookings${bookings.curves === "assumed" ? ", assumed booking curves" : ""} and ${describeExpected(source)}`;
}

function describeExpected(source: Provenance): string {
  const { demand, days, first, last, weekdays } = source;
  if (demand === "forecast") return describeForecast(source);
  if (demand === "undated") return "a single set of figures";
  if (demand === "day") return `the figures of ${day(first!)}`;
  return `the mean of ${counted(days, "day")}, ${dayRange(first!, last!)}${weekdays && weekdays.length < 7 ? ` (${weekdayList(weekdays)})` : ""}`;
}

export const SEAT_ORIGINS: Record<Provenance["seatsFrom"], string> = {
  train: "",
  date: ", as given for this date",
  "what-if": ", set by hand",
};
