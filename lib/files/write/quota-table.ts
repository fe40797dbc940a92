import type { RuleId } from "@/lib/claims/rules/registry";
import { finiteOrNull, unique } from "@/lib/collections";
import type { Allocation } from "@/lib/rail/allocate/allocation";
import type { Planning } from "@/lib/rail/allocate/planning";
import { controlsOf, type Controls } from "@/lib/rail/controls/controls";
import type { Lapse } from "@/lib/rail/controls/lapse";
import type { DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { distanceKm, type Ticket } from "@/lib/rail/network/line";
import { wayOf, type WayOfSelling } from "@/lib/rail/policy/aims";
import type { SeatChart } from "@/lib/rail/seating/seat-chart";
import { addDays } from "@/lib/service-date";
import type { Cell } from "./csv";
import type { CellColumn } from "./csv-bytes";

export interface RuleQuotas {
  rule: RuleId;
  /** `closed` is for a departure that does not run. */
  selling: WayOfSelling | "closed";
  controls: Controls;
  /** Before rounding. */
  exact: number[];
  /** By segment. */
  pool: number[];
  /** Only for a plan in force. */
  lapse?: Lapse | null;
}

export function ruleQuotas(planning: Planning, allocation: Allocation): RuleQuotas {
  const { rule, exact, pool } = allocation;
  return {
    rule,
    selling: wayOf(planning.terms.selling),
    exact,
    pool,
    controls: controlsOf(planning, allocation),
  };
}

/** One train, date and class under one or more rules. The date is blank for a plan on a mean. */
export interface QuotaSheet extends DepartureInputs {
  train: string;
  date: string;
  className: string;
  tickets: Ticket[];
  claims: number[];
  /** These outlast a change of name. Files have none. */
  ids?: { plan?: number; train: number | null; class: number | null };
  outcomes: RuleQuotas[];
  /** Of the only outcome, for a class that lists its coaches. */
  seatChart?: SeatChart;
}

type Column = (sheet: QuotaSheet, ticket: number, outcome: RuleQuotas) => Cell;

const sixDecimals = (value: number): number => Math.round(value * 1e6) / 1e6;

/** A count is whole, unless the rule's unrounded result was asked for. */
const seatCell = (seats: number): Cell => (Number.isInteger(seats) ? seats : { decimal: seats.toFixed(9) });

/** Blank where unsold quota is never released, or the plan has no date. */
export function releaseDate(date: string, { releaseDays }: Controls): string {
  return date && releaseDays !== null ? addDays(date, -releaseDays) : "";
}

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
  quota: (_, ticket, { controls }) => seatCell(controls.quotas[ticket]!),
  exact: (_, ticket, { exact }) => sixDecimals(exact[ticket]!),
  rule: (_, __, { rule }) => rule,
  ceiling: (_, ticket, { controls: { ceilings } }) =>
    ceilings[ticket] === Infinity ? "" : seatCell(ceilings[ticket]!),
  planned: (_, ticket, { controls }) => seatCell(controls.planned[ticket]!),
  sold: (_, ticket, { controls }) => controls.sold[ticket]!,
  release_days: (_, __, { controls }) => controls.releaseDays ?? "",
  release_date: ({ date }, _, { controls }) => releaseDate(date, controls),
  plan_id: ({ ids }) => ids?.plan ?? "",
  train_id: ({ ids }) => ids?.train ?? "",
  class_id: ({ ids }) => ids?.class ?? "",
  origin_id: ({ ids, stops, tickets }, ticket) => (ids ? stops[tickets[ticket]!.from]!.station : ""),
  destination_id: ({ ids, stops, tickets }, ticket) => (ids ? stops[tickets[ticket]!.to]!.station : ""),
  bucket: ({ tickets }, ticket) => tickets[ticket]!.bucket?.name ?? "",
  nest: ({ tickets }, ticket) => tickets[ticket]!.bucket?.nest ?? "",
  selling: (_, __, { selling }) => selling,
  lapse_date: (_, __, { lapse }) => lapse?.date ?? "",
  ceiling_after_lapse: (_, ticket, { lapse }) => finiteOrNull(lapse?.ceilings[ticket] ?? Infinity) ?? "",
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
  "ceiling",
  "planned",
  "sold",
  "release_date",
  "selling",
];
export const LAPSE_COLUMNS: QuotaColumn[] = ["lapse_date", "ceiling_after_lapse"];

/** Rows of buckets cannot be told apart, or sold by, without these. They come before a last `selling`, where scripts have always found them. */
export function withBucketColumns(columns: readonly QuotaColumn[] = PLAIN_QUOTA_COLUMNS): QuotaColumn[] {
  const end = columns.at(-1) === "selling" ? -1 : columns.length;
  return unique([...columns.slice(0, end), "bucket", "nest", ...columns.slice(end)]);
}

const OF_EACH_RULE: QuotaColumn[] = ["quota", "exact", "ceiling", "planned", "selling"];
const OF_THE_RELEASE: QuotaColumn[] = ["release_days", "release_date"];
/** These have one value for a whole sheet, which is worked out once. */
const OF_A_SHEET: QuotaColumn[] = [
  "train",
  "date",
  "class",
  "rule",
  "selling",
  "release_days",
  "release_date",
  "lapse_date",
  "plan_id",
  "train_id",
  "class_id",
];

/**
 * With several rules side by side, each has its own columns for what it decides, and `rule` is dropped. They share the columns of the
 * release, unless they differ in it.
 */
function spread(
  columns: readonly QuotaColumn[],
  rivals: readonly RuleQuotas[],
): { column: QuotaColumn; outcome: number; header: string }[] {
  if (rivals.length <= 1) return columns.map((column) => ({ column, outcome: 0, header: column }));
  const releases = new Set(rivals.map(({ controls }) => controls.releaseDays));
  const ofEach = [...OF_EACH_RULE, ...(releases.size > 1 ? OF_THE_RELEASE : [])];
  return columns.flatMap((column): ReturnType<typeof spread> => {
    if (column === "rule") return [];
    return ofEach.includes(column)
      ? rivals.map(({ rule }, outcome) => ({ column, outcome, header: `${column}_${rule}` }))
      : [{ column, outcome: 0, header: column }];
  });
}

/** `rivals` are the outcomes of a sheet that sets several side by side. */
export function quotaHeader(rivals: readonly RuleQuotas[], columns = PLAIN_QUOTA_COLUMNS): string[] {
  return spread(columns, rivals).map(({ header }) => header);
}

/** Its rows are the sheet's tickets. */
export function quotaColumns(sheet: QuotaSheet, columns = PLAIN_QUOTA_COLUMNS): CellColumn[] {
  const cells = spread(columns, sheet.outcomes);
  return cells.map(({ column, outcome }): CellColumn => {
    const [cellOf, quotas] = [(COLUMNS as Record<QuotaColumn, Column>)[column], sheet.outcomes[outcome]!];
    return OF_A_SHEET.includes(column) ? cellOf(sheet, 0, quotas) : (ticket) => cellOf(sheet, ticket, quotas);
  });
}

/** A row for every sellable pair, or each of its buckets, zeros included, in running order. */
export function quotaRows(sheet: QuotaSheet, columns = PLAIN_QUOTA_COLUMNS): Cell[][] {
  const cells = quotaColumns(sheet, columns);
  return sheet.tickets.map((_, ticket) =>
    cells.map((cell) => (typeof cell === "function" ? cell(ticket) : cell)),
  );
}
