import { holdsSales } from "@/lib/files/fields";
import { profileColumns } from "@/lib/files/table/column-profile";
import { findHeader } from "@/lib/files/layout/find-header";
import { findMatrix } from "@/lib/files/layout/find-matrix";
import { guessKind } from "@/lib/files/layout/guess-kind";
import type { ImportOptions } from "@/lib/files/read-options";
import type { Row } from "@/lib/files/table/table";
import { importOptionsSchema } from "@/lib/schemas/imports";
import { toJson, type Store } from "../db/database";
import { hashOf } from "../db/hash";

/** What holds for the next file of the same form. Its train, date and sheet may well differ. */
const LASTING = [
  "kind",
  "headerLine",
  "shape",
  "origins",
  "columns",
  "dateOrder",
  "decimal",
  "cancelled",
  "datedBy",
  "where",
  "addUp",
  "across",
  "periods",
  "half",
  "blankLabels",
  "subtotals",
  "bothWays",
] as const;

/** The same for files with the same headers or, without any, the same sorts of columns. */
export function signatureOf(sample: readonly Row[]): string {
  const header = findMatrix(sample)?.header ?? findHeader(sample);
  return hashOf(
    header
      ? [header.line, header.cells]
      : profileColumns(sample, sample[0]?.cells.length ?? 0).map(({ content }) => content),
  );
}

export async function recallMapping(
  { db }: Store,
  signature: string,
): Promise<{ fileName: string; options: ImportOptions } | null> {
  const mapping = await db.mapping.findUnique({ where: { signature } });
  return mapping && { fileName: mapping.fileName, options: importOptionsSchema.parse(mapping.options) };
}

export async function rememberMapping(
  { db }: Store,
  sample: readonly Row[],
  fileName: string,
  options: ImportOptions,
): Promise<void> {
  const signature = signatureOf(sample);
  // Bookings, expected demand and final sales may all have one form, so which of them a file is must not be carried over.
  const given =
    holdsSales(options.kind) && guessKind(sample, fileName) === "demand"
      ? { ...options, kind: undefined }
      : options;
  const entries = LASTING.flatMap((key) => (given[key] === undefined ? [] : [[key, given[key]] as const]));
  await db.mapping.deleteMany({ where: { signature } });
  if (entries.length > 0)
    await db.mapping.create({ data: { signature, fileName, options: toJson(Object.fromEntries(entries)) } });
}
