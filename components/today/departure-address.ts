import { toQuery } from "@/lib/api/query-string";
import { compareAddress } from "../compare/view";
import { today } from "../operator-clock";

export function departureAddress({
  trainId,
  className,
  date,
}: {
  trainId: number;
  className: string;
  date: string;
}): string {
  return `/departure${toQuery({ trainId, class: className || undefined, date })}`;
}

/** A departure that has left has no page of its own, and Compare shows what it sold. */
export function addressOnDate(departure: Parameters<typeof departureAddress>[0]): string {
  const { trainId, className, date } = departure;
  return date >= today()
    ? departureAddress(departure)
    : compareAddress({ trainId, class: className || undefined, date });
}
