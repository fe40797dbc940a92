import type { DateOrder } from "../read-options";
import type { Row } from "../table/table";
import { dateQuestionError } from "../values/date-question";
import { orderEvidence, parseDate } from "../values/dates";
import { mentions } from "../values/vocabulary";
import type { Clues } from "./step";

/** What the titles over a matrix say of it. */
export interface TitleFacts {
  train?: string;
  className?: string;
  seats?: string;
  /** The first and the last, which are the same for one day. */
  dates?: [string, string];
}

const DATE =
  /(?<![\d\p{Script=Latin}])(\d{8}|\d{1,4}[-/.]\d\d?[-/.]\d{1,4}|(?:令和|平成|民[國国])?\d{1,4}\s*[年년]\s*\d\d?\s*[月월]\s*\d\d?\s*[日일]|\d\d?\.? \p{L}{3,}\.? \d{4}|\p{L}{3,}\.? \d\d?, \d{4})(?!\d)/gu;
const TRAIN_NUMBER = /^([A-Z]{0,4} ?\d{1,6}[A-Z]?(\/[A-Z]?\d+)?)(?=$|[\s,;:(次])/;

function datesIn(text: string, line: number, order: DateOrder | undefined): string[] {
  return (text.match(DATE) ?? []).flatMap((written) => {
    const evidence = order ?? orderEvidence(written) ?? "dmy";
    if (evidence === "either") throw dateQuestionError(written, line, false);
    return parseDate(written, evidence) ?? [];
  });
}

export function factsIn(titles: readonly Row[], { options, means }: Clues): TitleFacts {
  const facts: TitleFacts = {};
  for (const { line, cells } of titles) {
    const text = cells.filter(Boolean).join("  ").normalize("NFKC");
    const dates = datesIn(text, line, options.dateOrder);
    // "Printed on" dates the report, not the travel.
    if (dates.length > 0 && !mentions(text, "details")) facts.dates = [dates[0]!, dates.at(-1)!];
    const words = text
      .replace(DATE, (written) => ((parseDate(written, "dmy") ?? parseDate(written, "mdy")) ? "" : written))
      .replace(/(?<=\d),(?=\d{3}\b)/g, "")
      .split(/[\s:,;()=]+/)
      .filter(Boolean);
    const seatsAt = words.findIndex((word) => means(word, "seats"));
    const countAt =
      seatsAt < 0 ? undefined : [seatsAt + 1, seatsAt - 1].find((at) => /^\d+$/.test(words[at] ?? ""));
    if (countAt !== undefined) facts.seats = words.splice(countAt, 1)[0];
    facts.className = words.find((word) => mentions(word, "classNames")) ?? facts.className;
    const afterCaption = words.slice(words.findIndex((word) => means(word, "train")) + 1);
    const rest = (/^(no|nr)\.?$/i.test(afterCaption[0] ?? "") ? afterCaption.slice(1) : afterCaption).join(
      " ",
    );
    facts.train = TRAIN_NUMBER.exec(rest)?.[1] ?? facts.train;
  }
  return facts;
}
