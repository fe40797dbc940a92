import { profileColumns } from "../table/column-profile";
import { isWordFor } from "../values/vocabulary";
import { rewritten, widened } from "./rewrite";
import type { Step } from "./step";

/** The clearest first, since names hold hyphens and slashes too. */
const JOINERS = [/\s*(?:→|⇒|➔|-+>|=>|>)\s*/, /\s+[-–—]\s+/, /\s*[–—~～〜]\s*/, /\s+to\s+/i, /\s+\/\s+/];
const BARE_JOINERS = [/-/, /\//, /_/];

function splits(text: string, joiner: RegExp): boolean {
  const parts = text.split(joiner);
  return parts.length === 2 && parts.every((part) => /\p{L}/u.test(part));
}

/** Splits "Alder → Birch" into an origin and a destination, where no other columns hold them. */
export const splitPairCell: Step = (table, { kind, options, means, headerIn, matrixIn }) => {
  const { sample } = table;
  if (kind === "stops" || kind === "stations" || kind === "seats") return undefined;
  if (options.columns?.origin || options.columns?.destination) return undefined;
  const line = table.headerLine ?? options.headerLine;
  const header =
    line === undefined ? (headerIn(sample) ?? sample[0]) : sample.find((row) => row.line === line);
  if (!header || header.cells.some((cell) => means(cell, "station"))) return undefined;
  const columnOf = (end: "origin" | "destination"): number =>
    header.cells.findIndex((cell) => means(cell, end, `${end}_code`));
  const [from, to] = [columnOf("origin"), columnOf("destination")];
  if (from >= 0 && to >= 0 && from !== to) return undefined;

  const profiles = profileColumns(
    sample.filter((row) => row.line > header.line),
    header.cells.length,
  );
  for (const [column, { content, values }] of profiles.entries()) {
    const name = header.cells[column]!;
    if (content !== "text" || means(name, "train", "class")) continue;
    const isNamed = isWordFor("pair", name) || (column === from && column === to);
    const joiner = [...JOINERS, ...(isNamed ? BARE_JOINERS : [])].find(
      (candidate) => values.filter((value) => splits(value, candidate)).length >= 0.6 * values.length,
    );
    // A first row that splits like the rest is data.
    if (!joiner || (splits(name, joiner) && !headerIn(sample))) continue;
    // Beside a column of stations, it is the name of a line.
    const stations = new Set(values.flatMap((value) => value.split(joiner)));
    if (
      profiles.some((other, index) => index !== column && other.values.some((value) => stations.has(value)))
    )
      continue;
    if (matrixIn(sample, { headerLine: line })) return undefined;

    const width = header.cells.length;
    const headers = [...header.cells.with(column, "origin"), "destination"];
    const note = `Column ${name} was split into origin and destination.`;
    return rewritten(table, header, headers, note, () => (row) => {
      const text = row.cells[column] ?? "";
      if (!splits(text, joiner)) return [widened(row, width, "")];
      const [origin = "", destination = ""] = text.split(joiner);
      return [widened({ ...row, cells: row.cells.with(column, origin) }, width, destination)];
    });
  }
  return undefined;
};
