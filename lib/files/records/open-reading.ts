import type { TableKind } from "../fields";
import { detectLayout } from "../layout/detect-layout";
import { openTable, reshaped } from "../layout/open-table";
import type { ReadOptions } from "../read-options";
import type { SourceFile } from "../table/source-file";
import { Ledger } from "./ledger";
import type { Reading } from "./read-records";

export async function openReading(
  source: SourceFile,
  kind: TableKind,
  options: ReadOptions = {},
  ledger = new Ledger(),
): Promise<Reading> {
  const table = await reshaped(await openTable(source, options), options, kind);
  return { table, layout: detectLayout(table, kind, options), options, ledger };
}
