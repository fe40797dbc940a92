import { unique } from "@/lib/collections";
import type { Field } from "../fields";
import type { Across } from "../read-options";
import { isWordFor, mentions } from "../values/vocabulary";
import type { Clues } from "./step";

const wordsOf = (name: string): string[] => name.split(/[\s_]+/);

/** What the headers of several columns of figures plainly are, if they are. */
export function evidentAcross(names: string[], value: Field, { means }: Clues): Across | undefined {
  if (unique(names).length < names.length) return undefined;
  const labels = names.map((name) => wordsOf(name).filter((word) => !means(word, value)));
  const isTraveller = (word: string): boolean => isWordFor("travellers", word);
  const isClass = (word: string): boolean => mentions(word, "classNames", { header: "class" });
  // In "IC 5 First" the class is not the whole story.
  const isAside = (word: string): boolean =>
    /^(\d\.?|[A-Z]|AC)$/.test(word) || (value === "passengers" && isTraveller(word));
  if (labels.every((words) => words.some(isClass) && words.every((word) => isClass(word) || isAside(word))))
    return "class";
  if (labels.every((words) => words.length === 1 && isTraveller(words[0]!))) return "sum";
  return labels.every((words) => means(words[0] ?? "", "train") && !words.some(isClass))
    ? "train"
    : undefined;
}

/** "First" of "Passengers First" or "First Adults", and "101" of "Train 101". */
export function labelOf(name: string, across: Across, value: Field, { means }: Clues): string {
  const words = wordsOf(name).filter(
    (word) => !means(word, value) && !(across === "train" && means(word, "train")),
  );
  // Kinds of passenger within a class or train are added up.
  const own = value === "passengers" ? words.filter((word) => !isWordFor("travellers", word)) : words;
  return own.join(" ") || words.join(" ") || name;
}
