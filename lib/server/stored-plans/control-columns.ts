// How controls are kept in a plan's row. The usual case of each array is stored as an empty one, which keeps a season small.

import { z } from "zod";
import { areSameNumbers, finiteOrNull, zeros } from "@/lib/collections";
import type { Controls } from "@/lib/rail/controls/controls";
import type { Selling } from "@/lib/rail/policy/selling";
import { binaryArray, type SqlValue } from "../db/binary-rows";
import { integers } from "../db/select-arrays";

const NO_CEILING = -1;
const capsSchema = z.array(z.object({ name: z.string(), tickets: z.array(z.int()), max: z.int() }));

export type ControlRow = Record<"quotas" | "ceilings" | "planned" | "sold" | "seatsOnSale", number[]> & {
  caps: unknown;
};

export const CONTROL_COLUMNS = {
  quotas: integers("quotas"),
  ceilings: integers("ceilings"),
  planned: integers("planned"),
  sold: integers("sold"),
  seatsOnSale: integers(`"seatsOnSale"`),
};

export function controlColumns(
  { quotas, ceilings, planned, sold, seatsOnSale, caps }: Controls,
  seats: readonly number[],
): Record<string, SqlValue> {
  const unless = (isUsual: boolean, values: number[]): Buffer => binaryArray("int4", isUsual ? [] : values);
  return {
    quotas: binaryArray("int4", quotas),
    ceilings: binaryArray("int4", ceilingsColumn(ceilings)),
    planned: unless(areSameNumbers(planned, quotas), planned),
    sold: unless(!sold.some(Boolean), sold),
    seatsOnSale: unless(areSameNumbers(seatsOnSale, seats), seatsOnSale),
    caps: JSON.stringify(caps),
  };
}

export function controlsIn(
  { quotas, ceilings, planned, sold, seatsOnSale, caps }: ControlRow,
  seats: number[],
  { releaseDays }: Selling,
): Controls {
  return {
    seatsOnSale: seatsOnSale.length > 0 ? seatsOnSale : seats,
    quotas,
    ceilings: ceilingsIn(ceilings, quotas.length),
    planned: planned.length > 0 ? planned : quotas,
    sold: sold.length > 0 ? sold : zeros(quotas.length),
    caps: capsSchema.parse(caps),
    releaseDays: releaseDays ?? null,
  };
}

export function ceilingsColumn(ceilings: readonly number[]): number[] {
  return ceilings.some((ceiling) => ceiling !== Infinity)
    ? ceilings.map((ceiling) => finiteOrNull(ceiling) ?? NO_CEILING)
    : [];
}

export function ceilingsIn(column: readonly number[], ticketCount: number): number[] {
  return column.length > 0
    ? column.map((ceiling) => (ceiling === NO_CEILING ? Infinity : ceiling))
    : new Array<number>(ticketCount).fill(Infinity);
}
