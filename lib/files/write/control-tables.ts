// Together, these three tables are a plan's controls.

import { segmentLoads } from "@/lib/rail/network/tickets";
import type { Cell } from "./csv";
import {
  quotaHeader,
  quotaRows,
  releaseDate,
  type QuotaColumn,
  type QuotaSheet,
  type RuleQuotas,
} from "./quota-table";
import { SEAT_TABLES, type SeatFile } from "./seat-tables";

export const CONTROL_FILES = ["quotas", "pool", "caps"] as const;
export type ControlFile = (typeof CONTROL_FILES)[number];

interface ControlTable {
  header: (rivals: readonly RuleQuotas[], columns?: QuotaColumn[]) => string[];
  rows: (sheet: QuotaSheet, columns?: QuotaColumn[]) => Cell[][];
}

/** A row for every rule and segment. Segments count from 1. */
const POOL: ControlTable = {
  header: () => [
    "train",
    "date",
    "class",
    "segment",
    "from",
    "to",
    "seats",
    "allocated",
    "pool",
    "rule",
    "release_days",
    "release_date",
    "seats_on_sale",
  ],
  rows: ({ train, date, className, stops, seats, tickets, outcomes }) =>
    outcomes.flatMap(({ rule, controls, pool }) =>
      segmentLoads(seats.length, tickets, controls.quotas).map((load, segment) => [
        train,
        date,
        className,
        segment + 1,
        stops[segment]!.name,
        stops[segment + 1]!.name,
        seats[segment]!,
        load,
        pool[segment]!,
        rule,
        controls.releaseDays ?? "",
        releaseDate(date, controls),
        controls.seatsOnSale[segment]!,
      ]),
    ),
};

/** A row for every ticket of every capped group. Groups count from 1. All rules share their caps. */
const CAPS: ControlTable = {
  header: (_, columns) => [
    "train",
    "date",
    "class",
    "group",
    "name",
    "cap",
    "origin",
    "destination",
    ...(columns?.includes("bucket") ? ["bucket"] : []),
  ],
  rows: ({ train, date, className, stops, tickets, outcomes }, columns) =>
    outcomes[0]!.controls.caps.flatMap(({ name, max, tickets: members }, group) =>
      members.map((ticket) => [
        train,
        date,
        className,
        group + 1,
        name,
        max,
        stops[tickets[ticket]!.from]!.name,
        stops[tickets[ticket]!.to]!.name,
        ...(columns?.includes("bucket") ? [tickets[ticket]!.bucket?.name ?? ""] : []),
      ]),
    ),
};

export type TableFile = ControlFile | SeatFile;

export const CONTROL_TABLES: Record<TableFile, ControlTable> = {
  quotas: { header: quotaHeader, rows: quotaRows },
  pool: POOL,
  caps: CAPS,
  ...SEAT_TABLES,
};
