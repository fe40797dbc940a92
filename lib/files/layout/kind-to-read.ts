import { TABLES, type TableKind } from "../fields";
import type { ReadOptions } from "../read-options";
import type { Row } from "../table/table";
import { findHeader } from "./find-header";
import { findMatrix } from "./find-matrix";
import { headerMeans } from "./header-names";

/** Whether a table lists buckets with their shares. */
function statesBuckets(sample: readonly Row[], { columns }: ReadOptions): boolean {
  const headers = findHeader(sample, TABLES.buckets.fields)?.cells ?? [];
  return columns?.share !== undefined || headers.some((header) => headerMeans(header, "share"));
}

/** Buckets can also be learned from past sales, which have the columns of bookings. */
export function kindToRead(kind: TableKind, sample: readonly Row[], options: ReadOptions): TableKind {
  if (kind !== "buckets" || statesBuckets(sample, options)) return kind;
  const headers = findHeader(sample)?.cells ?? [];
  const isSales =
    findMatrix(sample) ?? headers.some((header) => headerMeans(header, "origin", "origin_code"));
  return isSales ? "bookings" : kind;
}
