import { z } from "zod";
import { DECIMAL_MARKS, SEPARATOR_NAMES } from "@/lib/files/read-options";
import { PLAIN_QUOTA_COLUMNS, QUOTA_COLUMNS } from "@/lib/files/write/quota-table";

export const csvFormatSchema = z.object({
  columns: z
    .array(z.enum(QUOTA_COLUMNS))
    .min(1, "Choose a column")
    .max(QUOTA_COLUMNS.length)
    .default(PLAIN_QUOTA_COLUMNS),
  separator: z.enum(SEPARATOR_NAMES).default("comma"),
  decimal: z.enum(DECIMAL_MARKS).default("point"),
  byteOrderMark: z.boolean().default(false).describe("Makes Excel read the file as UTF-8"),
});

export const exportFormatSchema = csvFormatSchema.extend({
  file: z
    .enum(["quotas", "pool", "workbook"])
    .default("quotas")
    .describe("Quotas as CSV, the pool per segment as CSV, or XLSX with a matrix a sheet"),
});

export type CsvFormat = z.output<typeof csvFormatSchema>;
export type ExportFormat = z.output<typeof exportFormatSchema>;
