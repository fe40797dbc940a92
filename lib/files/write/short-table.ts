import { hasBuckets } from "@/lib/rail/network/buckets";
import type { Cell } from "./csv";
import type { QuotaSheet } from "./quota-table";

/** A row for each station pair, or each of its buckets, with its demand and the seats that each rule plans for it. It is for people, so rules have their names. */
export function shortTable(
  { stops, tickets, claims, outcomes }: QuotaSheet,
  names: readonly string[],
): Cell[][] {
  const isBucketed = hasBuckets(tickets);
  return [
    ["origin", "destination", ...(isBucketed ? ["bucket"] : []), "demand", ...names],
    ...tickets.map(({ from, to, bucket }, ticket) => [
      stops[from]!.name,
      stops[to]!.name,
      ...(isBucketed ? [bucket?.name ?? ""] : []),
      claims[ticket]!,
      ...outcomes.map(({ controls }) => controls.planned[ticket]!),
    ]),
  ];
}
