import Papa from "papaparse";
import { groupBy, largest } from "@/lib/collections";
import { SEPARATOR_NAMES, SEPARATORS, type SeparatorName } from "../read-options";

/** Excel's own way for a file to name its separator. */
export const SEPARATOR_LINE = /^"?sep=(.)"?\r?$/im;

/** The separator that gives the most lines the same number of cells. Titles and footers are outvoted. */
export function detectSeparator(text: string): SeparatorName {
  const declared = SEPARATOR_LINE.exec(text.slice(0, 10))?.[1];
  const named = SEPARATOR_NAMES.find((name) => SEPARATORS[name] === declared);
  if (named) return named;

  const scores = SEPARATOR_NAMES.map((name) => {
    const { data } = Papa.parse<string[]>(text.replace(/\r\n?/g, "\n"), {
      delimiter: SEPARATORS[name],
      newline: "\n",
      preview: 200,
      skipEmptyLines: "greedy",
    });
    // A piece with a stray quote or a blank edge comes of cutting at something that is only padding or content.
    const clean = data.filter(
      (cells) =>
        cells.length > 1 &&
        !cells.some((cell) => /^[^"]*"[^"]*$/.test(cell) || (name === "tab" && /,\s*$/.test(cell))),
    );
    const agreeing = largest(
      [...groupBy(clean, (cells) => cells.length).values()].map((rows) => rows.length),
    );
    // Rows of a triangular matrix all differ in length, so merely splitting counts for something.
    const score = (agreeing + clean.length) / (2 * data.length);
    // Commas also turn up in names and numbers, so they lose a tie.
    return { name, score: name === "comma" ? score - 1e-6 : score };
  });
  const best = scores.reduce((a, b) => (b.score > a.score ? b : a));
  return best.score > 0 ? best.name : "comma";
}

/** What parts the cells of a table that has only spaces between them, if every line then has as many. */
export function detectGap(text: string): RegExp | undefined {
  const lines = text
    .split(/[\r\n]+/, 50)
    .map((line) => line.trim())
    .filter(Boolean);
  if (lines.length < 2 || lines.some((line) => /[,;\t|"]/.test(line))) return undefined;
  return [/ {2,}/, / +/].find((gap) => {
    const rows = lines.map((line) => line.split(gap));
    // A bare list of names has spaces too, but no figures.
    return (
      rows.every((cells) => cells.length > 2 && cells.length === rows[0]!.length) &&
      rows.at(-1)!.some((cell) => /^[\d.]+$/.test(cell))
    );
  });
}
