// How controls are kept in a plan's row. The usual case of each array is stored as an empty one, which keeps a season small.

import { z } from "zod";
import { areSameNumbers, finiteOrNull, zeros } from "@/lib/collections";
import type { Controls } from "@/lib/rail/controls/controls";
import type { Selling } from "@/lib/rail/policy/selling";
import { binaryArray, type SqlValue } from "../db/binary-rows";

const NO_CEILING = -1;
const capsSchema = z.array(z.object({ name: z.string(), tickets: z.array(z.int()), max: z.int() }));

export type ControlRow = Record<"quotas" | "ceilings" | "planned" | "sold" | "seatsOnSale", number[]> & {
  caps: unknown;
};

/** JSON parses several times faster than Postgres's own text for arrays. */
export const CONTROL_COLUMNS = `to_json(quotas) AS quotas, to_json(ceilings) AS ceilings, to_json(planned) AS planned,
  to_json(sold) AS sold, to_json("seatsOnSale") AS "seatsOnSale", caps`;

export function controlColumns(
  { quotas, ceilings, planned, sold, seatsOnSale, caps }: Controls,
  seats: readonly number[],
): Record<string, SqlValue> {
  const unless = (isUsual: boolean, values: number[]): Buffer => binaryArray("int4", isUsual ? [] : values);
  return {
    quotas: binaryArray("int4", quotas),
    ceilings: binaryArray(
      "int4",
      ceilings.some(Number.isFinite) ? ceilings.map((ceiling) => finiteOrNull(ceiling) ?? NO_CEILING) : [],
    ),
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
    ceilings: quotas.map((_, ticket) =>
      (ceilings[ticket] ?? NO_CEILING) === NO_CEILING ? Infinity : ceilings[ticket]!,
    ),
    planned: planned.length > 0 ? planned : quotas,
    sold: sold.length > 0 ? sold : zeros(quotas.length),
    caps: capsSchema.parse(caps),
    releaseDays: releaseDays ?? null,
  };
}
