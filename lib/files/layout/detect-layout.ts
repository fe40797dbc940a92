import { groupBy, indexesWhere, largest, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { listed } from "@/lib/text";
import { FIELD_LABELS, holdsSales, TABLES, type Field, type TableKind } from "../fields";
import { NO_COLUMN, type ReadOptions } from "../read-options";
import type { Row } from "../table/table";
import { looksLikeDate } from "../values/dates";
import { isTotalWord } from "../values/words";
import { profileColumns, type ColumnProfile } from "./column-profile";
import { scaleOf } from "./column-scale";
import { findHeader, withoutTitles } from "./find-header";
import { findMatrix, type Matrix } from "./find-matrix";
import { guessColumns } from "./guess-columns";
import { columnName, type Layout } from "./layout";
import { columnQuestion, findColumn, looksLikeSales, mapByHeaders } from "./map-columns";
import { placeOverlooked } from "./overlooked-columns";
import { placeSplitDate } from "./split-date";
import { placeTimes } from "./time-columns";

/** Enough for the quarters of an hour in a day. */
const MAX_CATEGORIES = 100;

/** Works out where a table keeps each field, from its first rows and whatever the user has said. */
export function detectLayout(sample: readonly Row[], kind: TableKind, options: ReadOptions): Layout {
  const matrix = matrixIn(sample, kind, options);
  const header = matrix?.header ?? headerOf(sample, kind, options.headerLine);
  const body = header ? sample.filter(({ line }) => line > header.line) : withoutTitles(sample);
  const width = header
    ? Math.max(header.cells.length, unheadedWidth(header, body), (matrix?.valueColumns.at(-1) ?? 0) + 1)
    : largest(body.map(({ cells }) => cells.length));
  const headers = Array.from({ length: width }, (_, column) => header?.cells[column] ?? "");
  const layout: Layout = {
    kind,
    headerLine: header?.line ?? 0,
    firstLine: header ? header.line + 1 : (body[0]?.line ?? 1),
    headers,
    columns: {},
    filters: [...groupBy(options.where ?? [], ({ column }) => findColumn(headers, column))].map(
      ([column, filters]) => ({ column, values: new Set(filters.map(({ value }) => nameKey(value))) }),
    ),
    categories: [],
    notes: [],
    questions: [],
  };
  if (matrix) spreadMatrix(layout, matrix, options.origins ?? matrix.origins);
  else if (options.shape !== "long") spreadDates(layout);
  placeFields(layout, profileColumns(body, width), options);
  return layout;
}

function matrixIn(
  sample: readonly Row[],
  kind: TableKind,
  { shape, headerLine }: ReadOptions,
): Matrix | undefined {
  if (shape === "long" || (!holdsSales(kind) && kind !== "fares")) return undefined;
  const matrix = findMatrix(sample, { headerLine, insists: shape === "matrix" });
  if (!matrix && shape === "matrix")
    throw new InputError(
      "no matrix was found: it needs stations across a row and down a column, with numbers between",
    );
  return matrix;
}

function headerOf(sample: readonly Row[], kind: TableKind, headerLine: number | undefined): Row | undefined {
  if (headerLine === undefined) return findHeader(sample, TABLES[kind].fields);
  const header = sample.find(({ line }) => line === headerLine);
  if (!header && headerLine !== 0)
    throw new InputError(`line ${headerLine} cannot be the header: it is blank, or too far down`);
  return header;
}

/** A workbook may have remarks to the right of its headers. In text, an extra cell means that a value was split. */
function unheadedWidth(header: Row, body: readonly Row[]): number {
  return header.numbers ? largest(body.map(({ cells }) => cells.length)) : 0;
}

function spreadMatrix(
  layout: Layout,
  { labelColumn, valueColumns, totals }: Matrix,
  origins: ReadOptions["origins"],
): void {
  const [down, across] =
    origins === "columns" ? (["destination", "origin"] as const) : (["origin", "destination"] as const);
  layout.columns[down] = labelColumn;
  layout.spread = { field: across, columns: valueColumns, totals };
  if (origins) return;
  layout.questions.push({
    text: "The file is a matrix, and no label says which way it runs. Where are the origins?",
    flag: "--origins rows|columns",
    choices: [
      { label: "Each row is an origin", options: { origins: "rows" } },
      { label: "Each column is an origin", options: { origins: "columns" } },
    ],
  });
}

function spreadDates(layout: Layout): void {
  const { headers, kind } = layout;
  if (!TABLES[kind].fields.includes("date") || headers.filter(looksLikeDate).length < 2) return;
  layout.spread = {
    field: "date",
    columns: indexesWhere(headers, (header) => looksLikeDate(header) || isTotalWord(header)),
    totals: indexesWhere(headers, isTotalWord),
  };
}

function placeFields(layout: Layout, profiles: ColumnProfile[], options: ReadOptions): void {
  const { kind, headers, columns, spread } = layout;
  const shape = TABLES[kind];
  const free = new Set(headers.keys());
  const settled = new Set<Field>(
    spread ? [spread.field, shape.value!, ...(Object.keys(columns) as Field[])] : [],
  );
  for (const column of [...(spread?.columns ?? []), ...Object.values(columns)]) free.delete(column);
  function place(field: Field, column: number | undefined): void {
    settled.add(field);
    if (column === undefined) return;
    columns[field] = column;
    free.delete(column);
  }
  const open = (): Field[] =>
    shape.fields.filter((field) => !settled.has(field) && columns[field] === undefined);

  for (const field of open()) {
    const reference = options.columns?.[field];
    if (reference !== undefined)
      place(field, reference === NO_COLUMN ? undefined : findColumn(headers, reference));
  }
  if (layout.headerLine > 0) {
    mapByHeaders(layout, profiles, open(), free);
    if (kind === "stops") placeTimes(layout, profiles, open(), free);
  } else {
    const guess = guessColumns(
      kind,
      profiles.map((profile, column) => (free.has(column) ? profile : { content: "blank", values: [] })),
    );
    for (const field of open())
      if (guess[field] !== undefined && free.has(guess[field])) place(field, guess[field]);
    const placements = shape.fields.flatMap((field) =>
      columns[field] === undefined ? [] : `${field} is column ${columns[field] + 1}`,
    );
    if (placements.length > 0)
      layout.notes.push(`The file has no header. Going by the values, ${listed(placements)}.`);
  }
  // Where a file has only codes, they stand for the stations.
  for (const [name, code] of [
    ["origin", "origin_code"],
    ["destination", "destination_code"],
  ] as const) {
    if (columns[name] === undefined && columns[code] !== undefined)
      [columns[name], columns[code]] = [columns[code], undefined];
  }
  if (columns.station === undefined && columns.code !== undefined) columns.station = columns.code;

  const isAsked = (field: Field): boolean =>
    layout.questions.some(({ flag }) => flag.startsWith(`--column ${field}=`));
  placeSplitDate(layout, profiles, free, open().includes("date") && !isAsked("date"));
  const undecided = open().filter((field) => !isAsked(field) && options[field as "date"] === undefined);
  placeOverlooked(layout, profiles, undecided, free);

  for (const field of shape.required) {
    const isGiven =
      spread?.field === field ||
      (spread && field === shape.value) ||
      (field === "date" && options.date !== undefined);
    if (columns[field] !== undefined || isGiven || isAsked(field)) continue;
    if (field === "passengers" && (settled.has(field) || looksLikeSales(layout, profiles, free))) {
      layout.notes.push("There is no column of passengers, so each row counts as one ticket.");
    } else {
      const text = `No column was recognised as ${field}. Which column holds the ${FIELD_LABELS[field].toLowerCase()}?`;
      layout.questions.push(
        columnQuestion(
          layout,
          field,
          text,
          [...free],
          field === "passengers" ? "None: each row is one ticket" : undefined,
        ),
      );
    }
  }
  describeRest(layout, profiles, free);
}

/** Notes the units that headers name, and the columns that are left over. */
function describeRest(layout: Layout, profiles: ColumnProfile[], free: Set<number>): void {
  const { headers, columns, filters, notes } = layout;
  for (const [field, column] of Object.entries(columns)) {
    const scale = scaleOf(field as Field, headers[column] ?? "");
    if (scale)
      notes.push(`Column ${headers[column]} is in ${scale.unit}, so it was multiplied by ${scale.factor}.`);
  }
  const unused = [...free].filter((column) => !filters.some((filter) => filter.column === column));
  layout.categories = unused
    .map((column) => ({ ...profiles[column]!, values: unique(profiles[column]!.values), column }))
    .filter(({ values }) => values.length <= MAX_CATEGORIES);
  const names = unused.flatMap((column) =>
    profiles[column]!.content === "blank" ? [] : columnName(headers, column),
  );
  if (names.length > 0) notes.push(`Columns not used: ${listed(names.slice(0, 12))}.`);
}
