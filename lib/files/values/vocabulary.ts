import { entryOf } from "@/lib/collections";
import { LANGUAGES } from "./languages";
import type { Meaning, Words } from "./languages/language";

/** Lower-case words without accents or punctuation, for looking up in the languages' lists. */
export function plainWords(text: string): string {
  return text
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase()
    .replaceAll("ß", "ss")
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, " ")
    .trim();
}

/** A set of phrases from a list with commas. */
export function phrases(list: string): Set<string> {
  return new Set(list.split(",").map(plainWords));
}

const known = new Map<keyof Words, Set<string>>();

/** One of the lists, in every language. */
export function wordsFor(subject: keyof Words): Set<string> {
  return entryOf(known, subject, () =>
    phrases(LANGUAGES.flatMap(({ words }) => words[subject] ?? []).join()),
  );
}

/** The usual headers of each meaning, in every language. */
export const HEADER_NAMES = new Map<Meaning, Set<string>>();
for (const { headers } of LANGUAGES)
  for (const [meaning, list] of Object.entries(headers))
    for (const name of phrases(list)) entryOf(HEADER_NAMES, meaning as Meaning, () => new Set()).add(name);

export function isWordFor(subject: keyof Words, text: string): boolean {
  return wordsFor(subject).has(plainWords(text));
}

/** Whether any word of a text is in one of the lists, or is a usual header of that meaning. */
export function mentions(text: string, ...subjects: (keyof Words | { header: Meaning })[]): boolean {
  const words = plainWords(text).split(" ");
  return subjects.some((subject) => {
    const list = typeof subject === "string" ? wordsFor(subject) : HEADER_NAMES.get(subject.header);
    return words.some((word) => list?.has(word));
  });
}
