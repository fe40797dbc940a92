import { basename } from "node:path";
import { TABLES, type TableKind } from "../fields";
import type { ImportOptions } from "../read-options";
import type { OpenTable } from "../table/read-table";
import type { Meaning } from "../values/languages/language";
import { findHeader } from "./find-header";
import { guessKind } from "./guess-kind";
import { headerMeans } from "./header-names";
import { reshaped } from "./open-table";

/** What a file most likely holds, once it is in a plain shape. */
export async function kindOfTable(
  table: OpenTable,
  fileName: string,
  options: ImportOptions,
): Promise<TableKind> {
  const headers = findHeader(table.sample, TABLES.buckets.fields)?.cells ?? [];
  const has = (meaning: Meaning): boolean => headers.some((header) => headerMeans(header, meaning));
  if (has("bucket") && has("share") && !has("passengers")) return "buckets";
  const { sample } = await reshaped(table, options);
  // A matrix's titles tell fares from demand, and reshaping drops them.
  const asItStands = guessKind(table.sample, fileName);
  const kind = sample === table.sample ? asItStands : guessKind(sample, fileName);
  if (kind === "demand" && asItStands === "fares") return "fares";
  // Names and codes alone are one train's stops, unless the file's name says stations and no option says train.
  const isBare = findHeader(sample)?.cells.every((header) => headerMeans(header, "station", "code"));
  const isForTrain = options.train !== undefined || options.seats !== undefined || options.withReverse;
  const isList = /^(stations?|gares|bahnh(ö|oe)fe|estaciones|stazioni|estações|stacje|станции)\b/i.test(
    basename(fileName),
  );
  return kind === "stops" && isBare && isList && !isForTrain ? "stations" : kind;
}
