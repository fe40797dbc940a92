import { z } from "zod";
import { LIMITS } from "@/lib/files/limits";
import { tidyName } from "@/lib/files/table/cell-text";
import { MAX_SEATS, MAX_STOPS } from "@/lib/rail/network/line";
import { MONEY } from "@/lib/rail/network/money";
import { isServiceDate } from "@/lib/service-date";
import { sortRows, type SortValue } from "@/lib/sort-rows";
import { zoneNamed } from "@/lib/time-zones";

export const MAX_TICKETS = (MAX_STOPS * (MAX_STOPS - 1)) / 2;

export const id = z
  .int()
  .min(1)
  .max(2 ** 31 - 1);
export const text = z
  .string()
  .overwrite((value) => tidyName(value.toWellFormed()))
  .max(LIMITS.nameCharacters, `Use at most ${LIMITS.nameCharacters} characters`);
export const name = text.min(1, "Give a name");
export const serviceDate = z
  .string("Give a date")
  .refine(isServiceDate, "Give a date such as 2025-01-31")
  .meta({ format: "date" });
export const timeZone = z.string().max(60).refine(zoneNamed, "Give a time zone such as Europe/Paris");
export const weekdays = z.array(z.int().min(1).max(7)).max(7).describe("1 is Monday");
export const seatCount = z
  .int("Give a whole number of seats")
  .min(0, "Seats cannot be negative")
  .max(MAX_SEATS, `Give at most ${MAX_SEATS} seats`);
export const money = z.string().regex(MONEY, "Give an amount such as 12.50");

export const byId = z.object({ id });
export const dryRun = z.boolean().default(false).describe("Only say what would happen");
export const removal = z.object({ id, dryRun });

export const listing = z.object({
  search: text.default(""),
  page: z.int().min(1).max(1e6).default(1),
  pageSize: z.int().min(1).max(1000).default(50),
});

export const atStations = z
  .boolean()
  .default(false)
  .describe("`search` also finds the trains that call at a station");

/** For a list that can be sorted by these fields. */
export const sortedBy = <const Field extends string>(
  ...fields: [Field, ...Field[]]
): { sort: z.ZodOptional<z.ZodType<Field, Field>>; descending: z.ZodOptional<z.ZodBoolean> } => ({
  sort: z.enum(fields).optional(),
  descending: z.boolean().optional(),
});

export interface Page<Item> {
  items: Item[];
  total: number;
  page: number;
  pageSize: number;
}

type Paging = Pick<z.output<typeof listing>, "page" | "pageSize">;

export function pageOf<Item>(
  all: Item[],
  { page, pageSize, sort, descending }: Paging & { sort?: keyof NoInfer<Item>; descending?: boolean },
): Page<Item> {
  const items = sort ? sortRows(all, (item) => item[sort] as SortValue, descending) : all;
  return { items: items.slice((page - 1) * pageSize, page * pageSize), total: all.length, page, pageSize };
}

export function pageWindow({ page, pageSize }: Paging): { skip: number; take: number } {
  return { skip: (page - 1) * pageSize, take: pageSize };
}
