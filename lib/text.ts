/** "1 train", "2,400 rows". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString("en-GB")} ${count === 1 ? singular : plural}`;
}

/** "a", "a and b", "a, b and c". */
export function listed(items: readonly string[], joiner: "and" | "or" = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${joiner} ${items.at(-1)}`;
}

/** The first `most` items, and then one that stands for the rest. */
export function firstFew(
  items: readonly string[],
  most: number,
  describeRest: (count: number) => string,
  total = items.length,
): string[] {
  return total > most ? [...items.slice(0, most), describeRest(total - most)] : [...items];
}

/** "a, b, c and 4 others", or with a noun, "and 4 other tickets". `total` is for a list that is already cut short. */
export function listedFew(
  items: readonly string[],
  most: number,
  other = "other",
  total = items.length,
): string {
  return listed(firstFew(items, most, (rest) => counted(rest, other), total));
}

/** "IC 101, First", or "IC 101" where the class has no name. */
export function trainAndClass(train: string, className: string): string {
  return [train, className].filter(Boolean).join(", ");
}

/** A user's value inside a message: quoted, on one line, and cut short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** Orders names as people do: "IC 9" before "IC 10". */
export const compareNames: (a: string, b: string) => number = new Intl.Collator("en", { numeric: true })
  .compare;

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Messages that differ only in their figures and dates tell of the same trouble. */
export function withoutFigures(text: string): string {
  return text.replace(/\d/g, "");
}
