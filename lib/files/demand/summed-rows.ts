import { questionError, type Question } from "@/lib/errors";
import { quoted } from "@/lib/text";
import { FIELD_LABELS } from "../fields";
import { columnName, type Layout } from "../layout/layout";
import type { Reading } from "../records/read-records";
import type { TableRecord } from "../records/table-record";
import type { Row } from "../table/table";

/** Keeps memory level. Later rows are still compared with these. */
const MAX_REMEMBERED = 100_000;

function summedQuestion(
  { layout, options }: Reading,
  { column, roles }: Layout["suspects"][number],
  rows: Row[],
): Question {
  const name = columnName(layout.headers, column);
  const values = rows.map(({ cells }) => cells[column] ?? "");
  return {
    text: `Lines ${rows[0]!.line} and ${rows[1]!.line} would be added up, but column ${name} tells them apart: ${values.map(quoted).join(" and ")}. What is that column?`,
    flag: `--column ${roles.join("|")}=${quoted(name)}, --add-up ${quoted(name)} or --where COLUMN=VALUE`,
    choices: [
      ...roles.map((role) => ({
        label: FIELD_LABELS[role],
        options: { columns: { [role]: `#${column + 1}` } },
      })),
      { label: "Add them up", options: { addUp: [...(options.addUp ?? []), name] } },
      ...values
        .filter(Boolean)
        .map((value) => ({ label: `Keep only ${value}`, options: { where: [{ column: name, value }] } })),
    ],
  };
}

/** Asks before adding up rows that a suspect column tells apart. Undefined for a table with no such column. */
export function summedRowsWatcher(
  reading: Reading,
): ((record: TableRecord, date: string | null) => void) | undefined {
  const { suspects } = reading.layout;
  if (suspects.length === 0) return undefined;
  const firsts = new Map<string, Row>();
  return (record, date) => {
    const { row } = record;
    const key = `${record.raw("train")}\t${date}\t${record.raw("class")}\t${record.raw("origin")}\t${record.raw("destination")}`;
    const first = firsts.get(key);
    if (!first) return void (firsts.size < MAX_REMEMBERED && firsts.set(key, row));
    const suspect = suspects.find(({ column }) => (first.cells[column] ?? "") !== (row.cells[column] ?? ""));
    if (suspect) throw questionError(summedQuestion(reading, suspect, [first, row]));
  };
}
