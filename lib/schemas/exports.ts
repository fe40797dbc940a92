import { z } from "zod";
import { DECIMAL_MARKS, SEPARATOR_NAMES } from "@/lib/files/read-options";
import { CONTROL_FILES } from "@/lib/files/write/control-tables";
import { PLAIN_QUOTA_COLUMNS, QUOTA_COLUMNS } from "@/lib/files/write/quota-table";
import { SEAT_FILES } from "@/lib/files/write/seat-tables";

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
    .enum([...CONTROL_FILES, "workbook"])
    .default("quotas")
    .describe(
      "As CSV: quotas and ceilings, the pool and the seats on sale, or the caps on groups. As XLSX: a matrix a sheet, and then all three",
    ),
});

export const comparisonExportSchema = csvFormatSchema.extend({
  file: z
    .enum([...exportFormatSchema.shape.file.unwrap().options, "short"])
    .default("quotas")
    .describe(
      `${exportFormatSchema.shape.file.description}. \`short\` has only each station pair's demand and each rule's seats`,
    ),
});

export const planExportSchema = csvFormatSchema.extend({
  file: z
    .enum([...exportFormatSchema.shape.file.unwrap().options, ...SEAT_FILES])
    .default("quotas")
    .describe(
      "As CSV: quotas and ceilings, the pool and the seats on sale, the caps on groups, the seat chart, or the planned seats that the chart lacks. As XLSX: a matrix a sheet, and then the others",
    ),
});

export type PlanExport = z.output<typeof planExportSchema>;
export type CsvFormat = z.output<typeof csvFormatSchema>;
export type ExportFormat = z.output<typeof exportFormatSchema>;
