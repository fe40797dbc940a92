import type { TableKind } from "../fields";
import { detectLayout } from "../layout/detect-layout";
import type { ReadOptions } from "../read-options";
import { openTable } from "../table/open-table";
import type { Source } from "../table/source";
import { Ledger } from "./ledger";
import type { Reading } from "./read-records";

export async function openReading(
  source: Source,
  kind: TableKind,
  options: ReadOptions = {},
  ledger = new Ledger(),
): Promise<Reading> {
  const table = await openTable(source, options);
  return { table, layout: detectLayout(table.sample, kind, options), options, ledger };
}
