import { z } from "zod";
import { FIELDS, TABLE_KINDS } from "@/lib/files/fields";
import {
  ACROSS,
  DATE_ORDERS,
  DATED_BY,
  DECIMAL_MARKS,
  ENCODINGS,
  NAME_SOURCES,
  HALVES,
  PERIOD_READINGS,
  SEPARATOR_NAMES,
  SHEET_FIELDS,
  type ImportOptions,
} from "@/lib/files/read-options";
import { seatCount, serviceDate, text } from "./common";
import { editFields } from "./edits";

/** Kept as it is, to match a file's own cells. Postgres cannot store a NUL. */
const cell = z
  .string()
  .max(1000)
  .refine((value) => !value.includes("\0") && value.isWellFormed(), "This is not text");

export const importOptionsSchema = z
  .strictObject({
    kind: z.enum([...TABLE_KINDS, "gtfs"]),
    sheet: cell,
    eachSheet: z.enum(SHEET_FIELDS),
    across: z.enum(ACROSS),
    periods: z.enum(PERIOD_READINGS),
    half: z.enum(HALVES),
    blankLabels: z.enum(["fill", "keep"]),
    subtotals: z.enum(["skip", "keep"]),
    addUp: z.array(cell).max(100),
    encoding: z.enum(ENCODINGS),
    separator: z.enum(SEPARATOR_NAMES),
    headerLine: z.int().min(0).max(1e6),
    shape: z.enum(["long", "matrix"]),
    origins: z.enum(["rows", "columns"]),
    columns: z.partialRecord(z.enum(FIELDS), cell),
    dateOrder: z.enum(DATE_ORDERS),
    decimal: z.enum(DECIMAL_MARKS),
    cancelled: z.enum(["subtract", "ignore"]),
    where: z.array(z.object({ column: cell, value: cell })).max(100),
    train: text,
    date: serviceDate,
    class: text,
    stations: z.record(cell, cell),
    skipUnknown: z.boolean(),
    createMissing: z.boolean(),
    reverseTrain: text,
    prefix: text.max(40),
    seats: seatCount,
    withReverse: z.boolean(),
    bothWays: z.boolean(),
    merge: z.boolean(),
    routes: z.array(cell).max(20_000),
    trips: z.array(cell).max(100_000),
    nameFrom: z.enum(NAME_SOURCES),
    fareCurrency: cell,
    datedBy: z.enum(DATED_BY),
  })
  .partial()
  .describe(
    "As the flags of `railquota import`. What is left out is worked out from the file, or asked",
  ) satisfies z.ZodType<ImportOptions>;

export const uploadedFileSchema = z.object({ upload: z.uuid(), options: importOptionsSchema.default({}) });

export const importSchema = z.object({ files: z.array(uploadedFileSchema).min(1).max(1000), ...editFields });
