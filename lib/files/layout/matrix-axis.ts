import type { ReadOptions } from "../read-options";
import type { Row } from "../table/table";
import { phrases, plainWords } from "../values/vocabulary";
import { meaningsOf } from "./header-names";

type Axis = NonNullable<ReadOptions["origins"]>;
type End = "origin" | "destination";

const AXIS_WORDS: [Axis, Set<string>][] = [
  ["rows", phrases("row, rows, ligne, lignes, zeile, zeilen, fila, filas")],
  ["columns", phrases("column, columns, colonne, colonnes, spalte, spalten, columna, columnas")],
];
const END_WORDS: [End, Set<string>][] = [
  ["origin", phrases("origin, origins, entry, origine, origines, quelle, start, origen, orígenes")],
  ["destination", phrases("destination, destinations, exit, ziel, ziele, destino, destinos")],
];

/** Only a label that is the end's own name counts: "Origin-destination survey" says nothing of axes. */
function endOf(label: string): End | undefined {
  const ends = meaningsOf(label).filter(({ strength }) => strength > 1);
  return (["origin", "destination"] as const).find((end) =>
    ends.some(({ meaning }) => meaning === end || meaning === `${end}_code`),
  );
}

function pointsAcross(label: string): boolean {
  return /(->|→|>|►|▶)\s*$/.test(label);
}

/** A corner such as "From \ To" names the rows first, unless an arrow says otherwise. */
export function axesInCorner(corner: string): Axis | undefined {
  const [first = "", second = ""] = corner.split(/\s*[\\/|\n／＼]\s*|\s{2,}/);
  const ends = [endOf(first), endOf(second)];
  if (!ends[0] || !ends[1] || ends[0] === ends[1]) return undefined;
  return (ends[0] === "origin") !== pointsAcross(first) ? "rows" : "columns";
}

/** What a sentence such as "Rows are destinations, columns are origins" says, a vote for each half. */
function axesInSentence(sentence: string): Axis[] {
  const words = plainWords(sentence)
    .replace(/\b(origine?|origen) (destination|destino)\b|\bquelle ziel\b/g, "")
    .split(" ")
    .flatMap((word) => [...AXIS_WORDS, ...END_WORDS].find(([, names]) => names.has(word))?.[0] ?? []);
  return words.flatMap((word, index) => {
    const pair = [word, words[index + 1]];
    const axis = pair.find((other) => other === "rows" || other === "columns");
    const end = pair.find((other) => other === "origin" || other === "destination");
    if (index % 2 === 1 || !axis || !end) return [];
    return (end === "origin") === (axis === "rows") ? "rows" : "columns";
  });
}

/**
 * Where a matrix has its origins, if its labels agree on that. A label over or beside the row labels names the
 * rows; one over the numbers, or with an arrow, the columns.
 */
export function originAxis(
  titles: readonly Row[],
  header: Row,
  body: readonly Row[],
  labelColumn: number,
): Axis | undefined {
  const corner = header.cells[labelColumn]!;
  if (axesInCorner(corner)) return axesInCorner(corner);
  const above = titles.at(-1)?.cells ?? [];
  // In "From, 1 January" or "SourceFile, Ticket office", the word is a caption for the next cell.
  const isCaption = (column: number): boolean =>
    (Boolean(above[column + 1]) && !endOf(above[column + 1]!) && !pointsAcross(above[column]!)) ||
    /[:：]$/.test(above[column]!);
  const labels = [
    { text: corner, namesRows: true },
    ...(labelColumn > 0 && !header.cells[labelColumn - 1]
      ? [{ text: body[0]?.cells[labelColumn - 1] ?? "", namesRows: true }]
      : []),
    ...above.flatMap((text, column) => (isCaption(column) ? [] : { text, namesRows: column <= labelColumn })),
  ];
  const votes = new Set([
    ...labels.flatMap(({ text, namesRows }) => {
      const end = endOf(text);
      if (!end) return axesInCorner(text) ?? [];
      return (end === "origin") === (namesRows && !pointsAcross(text)) ? "rows" : "columns";
    }),
    ...[corner, ...titles.map(({ cells }) => cells.join(" "))].flatMap(axesInSentence),
  ]);
  return votes.size === 1 ? [...votes][0] : undefined;
}
