/** Text that a spreadsheet would run as a formula, or that already carries the guard against it. */
const FORMULA = /^'*[=+\-@]/;

/** Keeps a name such as =1+1 as text when a CSV file is opened in a spreadsheet. `cleanCell` undoes it. */
export function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function cleanCell(raw: string): string {
  const text = raw.trim();
  if (text[0] === "'" && FORMULA.test(text)) return text.slice(1);
  // Some exports put single quotes around a train's number.
  if (text[0] === "'" && /^'[A-Z]*\d\w*'$/.test(text)) return text.slice(1, -1);
  // ="007" is how exports keep leading zeros from Excel.
  if (text[0] === "=" && /^="[^"]*"$/.test(text)) return text.slice(2, -1).trim();
  // A space before the opening quote hides the quotes from the parser.
  if (text[0] === '"' && raw[0] !== '"' && /^"[^"]*"$/.test(text)) return text.slice(1, -1).trim();
  return text;
}

/** A name on one line, with single spaces and nothing invisible. */
export function tidyName(text: string): string {
  return text
    .normalize("NFC")
    .replace(/[\u200b\u2060\ufeff]/g, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
}

export function dropTrailingBlanks(cells: string[]): string[] {
  while (cells.at(-1) === "") cells.pop();
  return cells;
}
