import { largest } from "@/lib/collections";

export const percent = (share: number | null): string =>
  share === null ? "-" : `${(share * 100).toFixed(1)}%`;

/** Lines with the first column set left and the others right. A column with a null in it is left out. */
export function table(header: string[], rows: (string | number | null)[][]): string[] {
  const columns = header
    .map((name, column) => [name, ...rows.map((row) => row[column])])
    .filter((cells) => !cells.includes(null))
    .map((cells, column) => {
      const texts = cells.map(String);
      const width = largest(texts.map(({ length }) => length));
      return texts.map((text) => (column === 0 ? text.padEnd(width) : text.padStart(width)));
    });
  return rows.length === 0
    ? []
    : columns[0]!.map((_, line) => columns.map((cells) => cells[line]).join("  "));
}
