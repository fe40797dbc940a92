import { isWordFor, plainWords, wordsFor } from "./vocabulary";

/** What a table writes where there is no value. */
export const NO_VALUE = /^([-–—/\\·.*×xX]*|n\/a)$/;

export function isTick(text: string): boolean {
  return /^[xX✓✔√●○]$/.test(text);
}

export function parseYesNo(text: string): boolean | undefined {
  if (isTick(text)) return true;
  if (/^[-–—✗✘×]+$/.test(text)) return false;
  return isWordFor("yes", text) ? true : isWordFor("no", text) ? false : undefined;
}

export type SaleStatus = "sale" | "refund" | "cancelled";

const STATUSES: SaleStatus[] = ["sale", "refund", "cancelled"];

export function parseSaleStatus(text: string): SaleStatus | undefined {
  const word = plainWords(text);
  return STATUSES.find((status) => wordsFor(status).has(word));
}

/** A word that can only mean that a sale is undone. A single letter could as well be a class. */
export function isRefundWord(text: string): boolean {
  return text.length > 1 && (parseSaleStatus(text) ?? "sale") !== "sale";
}

const anyOf = (words: Iterable<string>): string => `(${[...words].join("|")})`;
const QUALIFIER = anyOf(wordsFor("totalQualifiers"));
const TOTAL = new RegExp(`^(${QUALIFIER} ?)?${anyOf(wordsFor("total"))}( ${QUALIFIER})?$`);
// Chinese and Japanese put no space around a word.
const unspaced = (words: Set<string>): string[] =>
  [...words].filter((word) => /^\p{Script=Han}{2,}$/u.test(word));
const TOTAL_WITHIN = new RegExp(anyOf(unspaced(wordsFor("total"))));
const ALL = new RegExp(`^${anyOf(wordsFor("all"))}( |$)|^${anyOf(unspaced(wordsFor("all")))}`);

/** Whether a label marks a row or column of totals, even where a station is expected. */
export function isTotalLabel(text: string): boolean {
  return TOTAL.test(plainWords(text));
}

/** The same, where no station is expected. */
export function isTotalWord(text: string): boolean {
  return isTotalLabel(text) || isWordFor("sum", text);
}

/** A label such as "Total for January", which counts as a total only on a row that is incomplete as data. */
export function mentionsTotal(text: string): boolean {
  return (
    plainWords(text)
      .split(" ")
      .some((word) => TOTAL.test(word)) || TOTAL_WITHIN.test(text)
  );
}

/** A label that marks totals if its place or its figures also suggest so. */
export function mayBeTotalLabel(text: string): boolean {
  return isTotalWord(text) || mentionsTotal(text) || ALL.test(plainWords(text));
}

const REMARK =
  /^([#*©]|-{3}|={3}|\/\/|(source|sources|notes?|generated|printed|exported|created|page|end of|copyright|quelle|hinweis|stand|seite|fuente|nota|remarque)\b[^,]*(:|\d|report|file)|注|备注|数据来源|制表|\(?\d+ rows)/i;

export function isRemark(text: string): boolean {
  return REMARK.test(text);
}
