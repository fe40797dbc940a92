import { groupBy, sum } from "@/lib/collections";
import type { Question } from "@/lib/errors";
import { quoted } from "@/lib/text";
import type { ReadOptions } from "../read-options";
import { SAMPLE_ROWS, type Row } from "../table/table";
import { looksNumeric, parseNumber } from "../values/numbers";
import { mentions } from "../values/vocabulary";
import { isTotalLabel, mayBeTotalLabel } from "../values/words";
import { columnName, type Layout } from "./layout";

interface Figure {
  row: Row;
  /** Which column of a matrix it is in. */
  across: number;
  value: number;
}

/** Small counts equal a sum by chance. */
const LEAST_TOTAL = 10;

function figuresIn({ columns, spread }: Layout, body: readonly Row[]): Figure[] {
  const holders = spread?.columns.filter((column) => !spread.totals.includes(column)).slice(0, 30) ?? [
    columns.passengers ?? -1,
  ];
  return body.flatMap((row) =>
    holders.flatMap((across) => {
      const text = row.cells[across] ?? "";
      const value = row.numbers?.[across] ?? parseNumber(text, "point") ?? parseNumber(text, "comma");
      return value ? { row, across, value } : [];
    }),
  );
}

/**
 * The label in a column whose row is the sum of the others wherever it comes first or last among rows that are
 * otherwise alike. Each part past the first is a point of proof, and it takes `proof` of them.
 */
function summingLabel(groups: Figure[][], column: number, proof: (label: string) => number): Row | undefined {
  const labelOf = ({ row }: Figure): string => row.cells[column] ?? "";
  const edges = groups.filter((group) => group.length > 2).flatMap((group) => [group[0]!, group.at(-1)!]);
  for (const [label, [edge]] of groupBy(edges, labelOf)) {
    let points = 0;
    const always = groups.every((group) => {
      const own = group.filter((figure) => labelOf(figure) === label);
      if (own.length !== 1 || group.length === 1) return own.length < 2;
      const { value } = own[0]!;
      if (value >= LEAST_TOTAL) points += group.length - 2;
      return Math.abs(sum(group.map((figure) => figure.value)) - 2 * value) < 1e-6;
    });
    if (always && points >= proof(label)) return edge!.row;
  }
  return undefined;
}

function findSums(layout: Layout, body: readonly Row[]): { column: number; row: Row }[] {
  const { columns, categories, spread, headers } = layout;
  const ends = [columns.origin, columns.destination].flatMap((column) => column ?? []);
  const keys = [...ends, ...[columns.train, columns.class, columns.date].flatMap((column) => column ?? [])];
  const isLabel = ({ column, content, values }: Layout["categories"][number]): boolean =>
    content !== "number" ||
    layout.suspects.some((suspect) => suspect.column === column) ||
    (column < (columns.passengers ?? 0) &&
      values.every((value) => /^\d\d?$/.test(value) || !looksNumeric(value)));
  const labels = [...keys, ...categories.filter(isLabel).map(({ column }) => column)];
  const isLabelled = ({ cells }: Row): boolean =>
    labels.some((column) => (ends.includes(column) ? isTotalLabel : mayBeTotalLabel)(cells[column] ?? ""));
  const figures = figuresIn(
    layout,
    body.filter((row) => !isLabelled(row) && ends.every((column) => row.cells[column])),
  );
  const isCut = body.length > SAMPLE_ROWS - 50;
  const namesAt = (column: number): Set<string | undefined> =>
    new Set(figures.map(({ row }) => row.cells[column]));

  return labels.flatMap((column) => {
    if (column === columns.date) return [];
    const others = labels.filter((other) => other !== column);
    const alike = [
      ...groupBy(figures, ({ row, across }) =>
        [across, ...others.map((other) => row.cells[other])].join("\t"),
      ).values(),
    ];
    const groups = isCut ? alike.filter((group) => group.at(-1) !== figures.at(-1)) : alike;
    const otherEnd = ends.includes(column)
      ? spread && spread.field !== "date"
        ? new Set(headers)
        : namesAt(ends.find((end) => end !== column) ?? -1)
      : undefined;
    const row = summingLabel(groups, column, (label) => {
      // A name at both ends of journeys is a station. A train or a class is likely to be what it seems.
      if (otherEnd) return otherEnd.has(label) ? Infinity : 1;
      if (
        /\d/.test(label) ||
        mentions(label, "classNames", "travellers", "channels", "sale", "refund", "cancelled")
      )
        return looksNumeric(label) ? 6 : 4;
      return keys.includes(column) ? 2 : 1;
    });
    if (row) return { column, row };
    // A grand total has a label of its own at one end, and anything or nothing in the other columns.
    const last = figures.at(-1);
    const isUnique =
      last &&
      figures.every(
        ({ row: other }) =>
          other === last.row || !ends.some((end) => other.cells[end] === last.row.cells[column]),
      );
    const isGrand =
      column === ends[0] && !isCut && !spread && isUnique && figures.length > 3 && last.value >= LEAST_TOTAL;
    return isGrand && sum(figures.map(({ value }) => value)) === 2 * last.value
      ? { column, row: last.row }
      : [];
  });
}

function sumQuestion(name: string, label: string, line: number): Question {
  return {
    text: `The figure for ${quoted(label)} in column ${name}, as on line ${line}, equals the sum of its neighbours. Is it their total?`,
    flag: "--subtotals skip|keep",
    choices: [
      { label: "It is a total: leave it out", options: { subtotals: "skip" } },
      { label: "It is a figure of its own: keep it", options: { subtotals: "keep" } },
    ],
  };
}

/** Finds totals that no known word marks, which would count their passengers twice. */
export function doubtSumRows(layout: Layout, body: readonly Row[], { subtotals }: ReadOptions): void {
  if (subtotals === "keep") return;
  const sums = findSums(layout, body).map(({ column, row }) => ({
    column,
    label: row.cells[column] ?? "",
    line: row.line,
  }));
  if (subtotals === "skip") layout.totalLabels = sums;
  else if (sums[0])
    layout.questions.push(
      sumQuestion(columnName(layout.headers, sums[0].column), sums[0].label, sums[0].line),
    );
}
