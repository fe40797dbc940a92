import { questionError, type InputError } from "@/lib/errors";
import { quoted } from "@/lib/text";
import type { DateOrder } from "../read-options";
import { parseDate } from "./dates";

export function dateQuestionError(text: string, line: number, withYearFirst: boolean): InputError {
  const orders = [
    ["dmy", "Day first"],
    ["mdy", "Month first"],
    ...(withYearFirst ? [["ymd", "Year first"]] : []),
  ] as [DateOrder, string][];
  return questionError({
    text: `The date ${quoted(text)} on line ${line} can be read in more than one way, and no other date tells. What comes first?`,
    flag: `--date-order ${orders.map(([order]) => order).join("|")}`,
    choices: orders.flatMap(([dateOrder, label]) => {
      const date = parseDate(text, dateOrder);
      return date ? [{ label: `${label}: ${date}`, options: { dateOrder } }] : [];
    }),
  });
}
