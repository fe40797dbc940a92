import { indexesWhere } from "@/lib/collections";
import { questionError, type Question } from "@/lib/errors";
import { listedFew } from "@/lib/text";
import { holdsSales, TABLES } from "../fields";
import { NO_COLUMN, type Across } from "../read-options";
import { looksLikeDate } from "../values/dates";
import { isWordFor, mentions } from "../values/vocabulary";
import { isTotalWord, NO_VALUE } from "../values/words";
import { looksNumeric } from "../values/numbers";
import { evidentAcross, labelOf } from "./across-labels";
import { headed } from "./rewrite";
import type { Step } from "./step";
import { unpivot } from "./unpivot";

const CHOICES: Record<Across, string> = {
  class: "Each column is a class",
  train: "Each column is a train",
  sum: "Add the columns up",
};

/** Reads a table that has a column of figures for each class, train, hour or kind of passenger. */
export const unpivotColumns: Step = (table, clues) => {
  const { kind, options, means, meaningsOf } = clues;
  const value = kind && TABLES[kind].value;
  const found = value && !options.columns?.[value] ? headed(table, clues) : undefined;
  if (!found || !value) return undefined;
  const { header, profiles } = found;
  const names = header.cells;
  const has = (field: "train" | "class" | "origin" | "destination"): boolean =>
    options.columns?.[field] !== undefined ||
    names.some((name) =>
      means(
        name,
        field,
        ...(field === "origin" || field === "destination" ? [`${field}_code` as const] : []),
      ),
    );
  if (names.filter(looksLikeDate).length > 1 || (kind !== "seats" && !(has("origin") && has("destination"))))
    return undefined;
  const isValue = (name: string): boolean =>
    meaningsOf(name).some(({ meaning, strength }) => meaning === value && strength > 1);
  if (!options.across && names.some(isValue)) return undefined;

  const chosen = Object.values(options.columns ?? {});
  const columns = indexesWhere(names, (name, column) => {
    const figures = profiles[column]!.values.filter((cell) => !NO_VALUE.test(cell)).slice(0, 60);
    // A few bad cells must become faults, and not make a class drop out.
    const isKindOfSeat = isWordFor("classNames", name) || isWordFor("travellers", name);
    const holdsFigures = isKindOfSeat || figures.filter(looksNumeric).length >= 0.5 * figures.length;
    const isTaken =
      chosen.includes(name) || chosen.includes(`#${column + 1}`) || isValue(name) || isTotalWord(name);
    const isOther = mentions(name, "measures") || (value !== "fare" && clues.namesMoney(name));
    const isKnown =
      meaningsOf(name).some(({ meaning }) => meaning !== value) &&
      !mentions(name, "classNames") &&
      !/\d/.test(name);
    return (
      name !== "" &&
      holdsFigures &&
      (figures.length > 0 || isKindOfSeat || /\d/.test(name)) &&
      !isTaken &&
      !isOther &&
      !isKnown
    );
  });
  if (columns.length < 2) return undefined;

  const open = (["class", "train", "sum"] as const).filter((across) =>
    across === "sum" ? holdsSales(kind) : !has(across),
  );
  const evident = evidentAcross(
    columns.map((column) => names[column]!),
    value,
    clues,
  );
  const across = options.across ?? open.find((candidate) => candidate === evident);
  // Two prices, such as the least and the most, are a choice between columns.
  if (!across && (!holdsSales(kind) || open.length === 0)) return undefined;
  if (!across) throw questionError(acrossQuestion(names, columns, open));

  const listing = listedFew(
    columns.map((column) => names[column]!),
    6,
    "other column",
  );
  return unpivot(table, header, {
    labels: new Map(columns.map((column) => [column, labelOf(names[column]!, across, value, clues)])),
    totals: indexesWhere(names, (name) => isTotalWord(name) || isValue(name)),
    valueHeader: value,
    labelHeader: across === "sum" ? undefined : across,
    note:
      across === "sum"
        ? `Columns ${listing} were added up.`
        : `Columns ${listing} were each taken as a ${across}.`,
  });
};

function acrossQuestion(names: string[], columns: number[], open: Across[]): Question {
  const listing = listedFew(
    columns.map((column) => names[column]!),
    6,
    "other column",
  );
  return {
    text: `No one column holds the passengers, but ${listing} hold figures. What are they?`,
    flag: `--across ${open.join("|")}, or --column passengers=NAME`,
    choices: [
      ...open.map((across) => ({ label: CHOICES[across], options: { across } })),
      ...columns.map((column) => ({
        label: `Only ${names[column]} holds passengers`,
        options: { columns: { passengers: `#${column + 1}` } },
      })),
      { label: "None: each row is one ticket", options: { columns: { passengers: NO_COLUMN } } },
    ],
  };
}
