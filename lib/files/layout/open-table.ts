import { entryOf } from "@/lib/collections";
import type { TableKind } from "../fields";
import type { ReadOptions } from "../read-options";
import { reshape } from "../reshape/reshape";
import type { Clues } from "../reshape/step";
import { readTable, type OpenTable } from "../table/read-table";
import type { SourceFile } from "../table/source-file";
import type { Row } from "../table/table";
import { findHeader } from "./find-header";
import { findMatrix } from "./find-matrix";
import { holdsKnownTable } from "./guess-kind";
import { headerMeans, meaningsOf, namesMoney } from "./header-names";

/** Every step looks at the same sample, until one changes it. */
function once<T>(find: (sample: readonly Row[]) => T): (sample: readonly Row[]) => T {
  const found = new Map<readonly Row[], T>();
  return (sample) => entryOf(found, sample, () => find(sample));
}

/** Opens a table of any supported format, with its rows as they stand. */
export function openTable(source: SourceFile, options: ReadOptions): Promise<OpenTable> {
  return readTable(source, options, holdsKnownTable);
}

/** The table in a shape whose columns can be mapped. Without a kind, it is fit only for guessing one. */
export async function reshaped(table: OpenTable, options: ReadOptions, kind?: TableKind): Promise<OpenTable> {
  // A blank cell there means every train or station, so nothing may be filled in.
  if (kind === "buckets") return table;
  const anyMatrixIn = once(findMatrix);
  const recognisers: Omit<Clues, "kind" | "options"> = {
    meaningsOf,
    means: headerMeans,
    namesMoney,
    headerIn: once(findHeader),
    matrixIn: (sample, given) =>
      given?.headerLine === undefined && !given?.insists ? anyMatrixIn(sample) : findMatrix(sample, given),
  };
  return { ...(await reshape(table, { kind, options, ...recognisers })), roughSize: table.roughSize };
}
