import { groupBy, indexesWhere, largest, unique } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { listed, listedFew } from "@/lib/text";
import { FIELD_LABELS, holdsSales, IMPOSSIBLE_CONTENT, TABLES, type Field, type TableKind } from "../fields";
import { NO_COLUMN, type ReadOptions } from "../read-options";
import { ORIGINS_QUESTION } from "../reshape/matrix-cells";
import type { Matrix } from "../reshape/step";
import type { Row, Table } from "../table/table";
import { looksLikeDate } from "../values/dates";
import { isTotalWord } from "../values/words";
import { profileColumns, type ColumnProfile } from "../table/column-profile";
import { scaleOf } from "./column-scale";
import { findHeader, withoutTitles } from "./find-header";
import { findMatrix } from "./find-matrix";
import { guessColumns } from "./guess-columns";
import { columnName, type Layout } from "./layout";
import { columnQuestion, findColumn, looksLikeSales, mapByHeaders } from "./map-columns";
import { placeOverlooked } from "./overlooked-columns";
import { doubtChosenColumns } from "./rival-columns";
import { placeSplitDate } from "./split-date";
import { placeTimes } from "./time-columns";
import { doubtSumRows } from "./sum-rows";
import { suspectColumns } from "./suspect-columns";

/** Enough for the quarters of an hour in a day. */
const MAX_CATEGORIES = 100;

/** Works out where a table keeps each field, from its first rows and whatever the user has said. */
export function detectLayout({ sample, headerLine }: Table, kind: TableKind, given: ReadOptions): Layout {
  const options = { ...given, headerLine: headerLine ?? given.headerLine };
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
    suspects: [],
    totalLabels: [],
    notes: [],
    questions: [],
  };
  if (matrix) spreadMatrix(layout, matrix, options.origins ?? matrix.origins);
  else if (options.shape !== "long") spreadDates(layout);
  placeFields(layout, profileColumns(body, width), options);
  if (holdsSales(kind) && layout.questions.length === 0) doubtSumRows(layout, body, options);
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
  if (!origins) layout.questions.push(ORIGINS_QUESTION);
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
  placeOverlooked(
    layout,
    profiles,
    open().filter((field) => !isAsked(field)),
    free,
    options,
  );

  for (const field of shape.required) {
    const isGiven = spread?.field === field || (spread && field === shape.value);
    if (columns[field] !== undefined || isGiven || isAsked(field)) continue;
    if (field === "passengers" && (settled.has(field) || looksLikeSales(layout, profiles, free))) {
      layout.notes.push("There is no column of passengers, so each row counts as one ticket.");
    } else {
      const isImpossible = (column: number): boolean =>
        IMPOSSIBLE_CONTENT[field]?.includes(profiles[column]!.content) ?? false;
      const text = `No column was recognised as ${field}. Which column holds the ${FIELD_LABELS[field].toLowerCase()}?`;
      layout.questions.push(
        columnQuestion(
          layout,
          field,
          text,
          // Those that could hold it come first.
          [...free].sort((a, b) => Number(isImpossible(a)) - Number(isImpossible(b))),
          field === "passengers" ? "None: each row is one ticket" : undefined,
        ),
      );
    }
  }
  const unused = [...free].filter((column) => !layout.filters.some((filter) => filter.column === column));
  describeRest(layout, profiles, unused);
  if (!holdsSales(kind) || layout.questions.length > 0) return;
  doubtChosenColumns(layout, profiles, unused, options);
  layout.suspects = suspectColumns(layout, profiles, unused, options);
}

/** Notes the units that headers name, and the columns that are left over. */
function describeRest(layout: Layout, profiles: ColumnProfile[], unused: number[]): void {
  const { headers, columns, notes } = layout;
  for (const [field, column] of Object.entries(columns)) {
    const scale = scaleOf(field as Field, headers[column] ?? "");
    if (scale)
      notes.push(`Column ${headers[column]} is in ${scale.unit}, so it was multiplied by ${scale.factor}.`);
  }
  layout.categories = unused
    .map((column) => ({ ...profiles[column]!, values: unique(profiles[column]!.values), column }))
    .filter(({ values }) => values.length <= MAX_CATEGORIES);
  const names = unused.flatMap((column) =>
    profiles[column]!.content === "blank" ? [] : columnName(headers, column),
  );
  if (names.length > 0) notes.push(`Columns not used: ${listedFew(names, 40, "other column")}.`);
}
