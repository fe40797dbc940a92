import { unique } from "@/lib/collections";
import { NO_COLUMN, type ReadOptions } from "../read-options";
import type { ColumnProfile } from "../table/column-profile";
import { isWordFor, mentions } from "../values/vocabulary";
import { mayBeTotalLabel } from "../values/words";
import { headerMeans, meaningsOf, namesMoney } from "./header-names";
import type { Layout, Role } from "./layout";
import { areTrainNumbers, findColumn } from "./map-columns";

const ROLES: Role[] = ["train", "class", "date", "status"];
/** With so many rows and no value twice, a column names the rows themselves. */
const TELLING_ROWS = 20;

function rolesOf(header: string, { content, values: all }: ColumnProfile): Role[] {
  const values = unique(all).filter((value) => !mayBeTotalLabel(value));
  const areAll = (test: (value: string) => boolean): boolean => values.length > 0 && values.every(test);
  if (content === "time" || headerMeans(header, "time", "ticket_id", "booking_date", "fare")) return [];
  if (areAll((value) => mentions(value, "travellers", "channels"))) return [];
  const namesClass = (value: string): boolean => mentions(value, "classNames") && !/\d\d/.test(value);
  if (content === "text" && values.some(namesClass)) return ["class"];
  if (content === "date") return ["date"];
  if (headerMeans(header, "date") && areTrainNumbers(values)) return ["train"];
  if (
    (["year", "month", "day"] as const).some((part) => isWordFor(part, header)) ||
    /^week(day)?$/i.test(header)
  )
    return ["date"];
  const named = ROLES.filter((role) => role !== "status" && mentions(header, { header: role }));
  if (named.length > 0) return named;
  if (mentions(header, "refund", "cancelled") || /status/i.test(header)) return ["status"];
  if (headerMeans(header, "line")) return ["train"];
  if (mentions(header, "details", "measures") || namesMoney(header)) return [];
  if (meaningsOf(header).some(({ meaning }) => meaning !== "status")) return [];
  if (all.length >= TELLING_ROWS && values.length === all.length) return [];
  if (content !== "number") return ROLES;
  // Whole numbers may be trains, classes or flags. Those up to 24 are otherwise hours or small counts.
  if (areAll((value) => /^[0-3]$/.test(value))) return header === "" ? [] : ["class", "status"];
  return areAll((value) => /^\d{1,6}$/.test(value)) && values.some((value) => Number(value) > 24)
    ? ["train"]
    : [];
}

/**
 * The unused columns that may be a train, class, date or status which the table otherwise lacks. They matter only
 * if rows that differ in them are added up, and that shows as the rows are read.
 */
export function suspectColumns(
  layout: Layout,
  profiles: ColumnProfile[],
  unused: number[],
  options: ReadOptions,
): Layout["suspects"] {
  const { headers, columns, spread } = layout;
  const added = (options.addUp ?? []).map((reference) => findColumn(headers, reference));
  const isOpen = (role: Role): boolean => columns[role] === undefined && spread?.field !== role;
  return unused.flatMap((column) => {
    const profile = profiles[column]!;
    if (added.includes(column) || (profile.content === "blank" && headers[column] === "")) return [];
    const possible = rolesOf(headers[column]!, profile);
    // "No class column" is the user's word on a column that could be nothing else.
    const roles = possible.filter((role) => isOpen(role) && options.columns?.[role] !== NO_COLUMN);
    const isDismissed =
      possible.some((role) => role === "status" && options.columns?.status === NO_COLUMN) &&
      profile.values.some((value) => mentions(value, "sale", "refund", "cancelled"));
    const likely = roles.filter(
      (role) => role !== "date" || possible.length === 1 || profile.values.some((value) => /\d/.test(value)),
    );
    return likely.length > 0 && !isDismissed ? { column, roles: likely } : [];
  });
}
