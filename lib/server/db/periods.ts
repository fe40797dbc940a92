import { fromUtcDate } from "@/lib/service-date";

/** Prisma gives a date column as a moment, at midnight in UTC. */
export function withServiceDates<Row extends Record<"first" | "last", Date>>(
  row: Row,
): Omit<Row, "first" | "last"> & Record<"first" | "last", string> {
  return { ...row, first: fromUtcDate(row.first), last: fromUtcDate(row.last) };
}
