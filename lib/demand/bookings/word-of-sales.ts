import { sum } from "@/lib/collections";
import { daysBetween } from "@/lib/service-date";
import { counted, listedFew } from "@/lib/text";

/** Whether bookings have stopped arriving. Yesterday's word is still that of a nightly report. */
export function isSilent(heardOn: string, today: string): boolean {
  return daysBetween(heardOn, today) > 1;
}

export interface StrayTickets {
  /** The station pair, and the class if that is what has gone. */
  name: string;
  sold: number;
}

export function describeStrays(strays: readonly StrayTickets[]): string {
  const count = sum(strays.map(({ sold }) => sold));
  const named = strays.toSorted((a, b) => b.sold - a.sold).map(({ name, sold }) => `${sold} of ${name}`);
  return `${counted(count, "ticket was", "tickets were")} sold to or from a stop, or in a class, that the train no longer has: ${listedFew(named, 3, "other pair")}. ${count === 1 ? "It keeps its seat" : "They keep their seats"} until refunded, or sent as 0, under the old names.`;
}

export function describeLateBooking(bookedOn: string, date: string): string {
  return `it was booked on ${bookedOn}, after its train left on ${date}. If the train runs past midnight, load its stop times`;
}
