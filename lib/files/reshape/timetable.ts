import { indexesWhere } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { listedFew, quoted } from "@/lib/text";
import type { Row } from "../table/table";
import { CLOCK, isEarlier } from "../values/clock-order";
import { allRows, headed, rebuilt } from "./rewrite";
import type { Step } from "./step";

/** What a timetable prints where a train passes or does not run. */
const NO_CALL = /^([|¦│‖⁞:<>↓↑~–—.…·*レ-]*|pass|通過)$/i;

function runsUpwards(times: string[]): boolean {
  const backward = times.slice(1).filter((time, index) => isEarlier(time, times[index]));
  return backward.length > (times.length - 1) / 2;
}

/** Turns a timetable with a column for each train into a list of each train's stops. */
export const listTimetable: Step = async (table, clues) => {
  const { kind, options, means, meaningsOf } = clues;
  const found = kind === "stops" && !options.columns?.train ? headed(table, clues) : undefined;
  if (!found) return undefined;
  const { header, profiles } = found;
  const names = header.cells;
  const station = names.findIndex((name) => means(name, "station", "code"));
  const trains = indexesWhere(names, (name, column) => {
    const calls = profiles[column]!.values.filter((cell) => !NO_CALL.test(cell));
    const isTimed = calls.length > 1 && calls.filter((cell) => CLOCK.test(cell)).length >= 0.7 * calls.length;
    return isTimed && /\d/.test(name) && meaningsOf(name).length === 0;
  });
  if (station < 0 || trains.length < 2 || names.some((name) => means(name, "train"))) return undefined;

  const kept = indexesWhere(names, (name, column) => !trains.includes(column) && !means(name, "sequence"));
  const body = (await allRows(table)).filter(({ line }) => line > header.line);
  const rows = trains.flatMap((train): Row[] => {
    const calls = body.filter(({ cells }) => !NO_CALL.test(cells[train] ?? ""));
    const odd = calls.find(({ cells }) => !CLOCK.test(cells[train]!));
    if (odd)
      throw new InputError(
        `line ${odd.line}, column ${names[train]}: ${quoted(odd.cells[train]!)} is neither a time nor a mark for passing, such as |`,
      );
    const ordered = runsUpwards(calls.map(({ cells }) => cells[train]!)) ? calls.toReversed() : calls;
    // A station may have one row for the arrival and one for the departure.
    return ordered
      .filter(({ cells }, index) => cells[station] && cells[station] !== ordered[index + 1]?.cells[station])
      .map(({ line, cells, numbers }) => ({
        line,
        cells: [
          ...kept.map((column) => cells[column] ?? ""),
          names[train]!,
          CLOCK.exec(cells[train]!)!.slice(1).join(":"),
        ],
        numbers: numbers && kept.map((column) => numbers[column]),
      }));
  });
  const note = `Columns ${listedFew(
    trains.map((column) => names[column]!),
    6,
    "other column",
  )} were each taken as a train.`;
  return rebuilt(
    table,
    header.line,
    [...kept.map((column) => names[column]!), "train", "departure time"],
    rows,
    note,
  );
};
