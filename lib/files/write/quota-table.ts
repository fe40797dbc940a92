import type { RuleId } from "@/lib/claims/rules/registry";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { distanceKm, type Ticket } from "@/lib/rail/network/line";
import type { Terms } from "@/lib/rail/policy/policy";
import { addDays } from "@/lib/service-date";
import type { Cell } from "./csv";

export interface RuleQuotas {
  rule: RuleId;
  quotas: number[];
  /** Before rounding. */
  exact: number[];
  /** By segment. */
  loads: number[];
  pool: number[];
}

/** One train, date and class under one or more rules. The date is blank for a plan on a mean. */
export interface QuotaSheet extends DepartureInputs {
  train: string;
  date: string;
  className: string;
  tickets: Ticket[];
  claims: number[];
  terms: Terms;
  outcomes: RuleQuotas[];
}

type Column = (sheet: QuotaSheet, ticket: number, outcome: RuleQuotas) => Cell;

const sixDecimals = (value: number): number => Math.round(value * 1e6) / 1e6;

/** Blank where unsold quota is never released. */
const releaseDays = ({ terms }: QuotaSheet): Cell => terms.selling.releaseDays ?? "";
const releaseDate = ({
  date,
  terms: {
    selling: { releaseDays: days },
  },
}: QuotaSheet): Cell => (date && days !== undefined ? addDays(date, -days) : "");

const COLUMNS = {
  train: ({ train }) => train,
  date: ({ date }) => date,
  class: ({ className }) => className,
  origin: ({ stops, tickets }, ticket) => stops[tickets[ticket]!.from]!.name,
  origin_code: ({ stops, tickets }, ticket) => stops[tickets[ticket]!.from]!.code ?? "",
  destination: ({ stops, tickets }, ticket) => stops[tickets[ticket]!.to]!.name,
  destination_code: ({ stops, tickets }, ticket) => stops[tickets[ticket]!.to]!.code ?? "",
  km({ stops, tickets }, ticket) {
    const km = distanceKm(stops, tickets[ticket]!);
    return km === null ? "" : sixDecimals(km);
  },
  fare: ({ fares }, ticket) => (fares[ticket] ? { decimal: fares[ticket] } : ""),
  demand: ({ demand }, ticket) => sixDecimals(demand[ticket]!),
  claim: ({ claims }, ticket) => claims[ticket]!,
  quota: (_, ticket, { quotas }) =>
    Number.isInteger(quotas[ticket]) ? quotas[ticket]! : { decimal: quotas[ticket]!.toFixed(9) },
  exact: (_, ticket, { exact }) => sixDecimals(exact[ticket]!),
  rule: (_, __, { rule }) => rule,
  release_days: releaseDays,
  release_date: releaseDate,
} satisfies Record<string, Column>;

export type QuotaColumn = keyof typeof COLUMNS;
export const QUOTA_COLUMNS = Object.keys(COLUMNS) as QuotaColumn[];
export const PLAIN_QUOTA_COLUMNS: QuotaColumn[] = [
  "train",
  "date",
  "class",
  "origin",
  "destination",
  "demand",
  "quota",
  "rule",
];

/** With several rules side by side, `quota` and `exact` become a column for each, and `rule` is dropped. */
function spread(
  columns: readonly QuotaColumn[],
  rules: readonly string[],
): { column: QuotaColumn; outcome: number; header: string }[] {
  return columns.flatMap((column): ReturnType<typeof spread> => {
    if (rules.length > 1 && column === "rule") return [];
    if (rules.length > 1 && (column === "quota" || column === "exact"))
      return rules.map((rule, outcome) => ({ column, outcome, header: `${column}_${rule}` }));
    return [{ column, outcome: 0, header: column }];
  });
}

export function quotaHeader(rules: readonly string[], columns = PLAIN_QUOTA_COLUMNS): string[] {
  return spread(columns, rules).map(({ header }) => header);
}

/** A row for every sellable pair, zeros included, in running order. */
export function quotaRows(sheet: QuotaSheet, columns = PLAIN_QUOTA_COLUMNS): Cell[][] {
  const cells = spread(
    columns,
    sheet.outcomes.map(({ rule }) => rule),
  );
  return sheet.tickets.map((_, ticket) =>
    cells.map(({ column, outcome }) => (COLUMNS[column] as Column)(sheet, ticket, sheet.outcomes[outcome]!)),
  );
}

export const POOL_HEADER = [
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
];

/** A row for every rule and segment. Segments count from 1. */
export function poolRows(sheet: QuotaSheet): Cell[][] {
  const { train, date, className, stops, seats, outcomes } = sheet;
  return outcomes.flatMap(({ rule, loads, pool }) =>
    seats.map((count, segment) => [
      train,
      date,
      className,
      segment + 1,
      stops[segment]!.name,
      stops[segment + 1]!.name,
      count,
      loads[segment]!,
      pool[segment]!,
      rule,
      releaseDays(sheet),
      releaseDate(sheet),
    ]),
  );
}
