import type { TableKind } from "../fields";
import { detectLayout } from "../layout/detect-layout";
import { kindToRead } from "../layout/kind-to-read";
import { openTable, reshaped } from "../layout/open-table";
import type { ReadOptions } from "../read-options";
import type { SourceFile } from "../table/source-file";
import { Ledger } from "./ledger";
import type { Reading } from "./read-records";

export async function openReading(
  source: SourceFile,
  wanted: TableKind,
  options: ReadOptions = {},
  ledger = new Ledger(),
): Promise<Reading> {
  const asItStands = await openTable(source, options);
  const kind = kindToRead(wanted, asItStands.sample, options);
  const table = await reshaped(asItStands, options, kind);
  return { table, layout: detectLayout(table, kind, options), options, ledger };
}
