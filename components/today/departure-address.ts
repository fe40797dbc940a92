import { toQuery } from "@/lib/api/query-string";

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
