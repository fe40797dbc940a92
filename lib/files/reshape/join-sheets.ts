import { InputError, placed } from "@/lib/errors";
import { counted, quoted } from "@/lib/text";
import { TABLES } from "../fields";
import { heldRows, type Row, type Table } from "../table/table";
import { matrixCells } from "./matrix-cells";
import { allRows, headed, rebuilt, widened } from "./rewrite";
import type { Clues } from "./step";

interface Sheet {
  header: Row;
  body: Row[];
}

async function longSheet(table: Table, clues: Clues): Promise<Sheet> {
  const { kind, options, matrixIn } = clues;
  const header = headed(table, clues)?.header;
  const matrix = header
    ? undefined
    : matrixIn(table.sample, {
        headerLine: table.headerLine ?? options.headerLine,
        insists: options.shape === "matrix",
      });
  const top = header ?? matrix?.header;
  if (!top) throw new InputError("no header was found, and sheets are joined by their headers");
  const body = (await allRows(table)).filter(({ line }) => line > top.line);
  if (!matrix) return { header: top, body };
  const origins = options.origins ?? matrix.origins ?? (kind ? undefined : "rows");
  return {
    header: {
      line: top.line,
      cells: ["origin", "destination", (kind && TABLES[kind].value) ?? "passengers"],
    },
    body: matrixCells({ ...matrix, origins }, body, []),
  };
}

/** One table from a sheet for each train, date or class. `reshape` is for each sheet by itself. */
export async function joinSheets(
  table: Table,
  clues: Clues,
  reshape: (sheet: Table) => Promise<Table>,
): Promise<Table> {
  const field = clues.options.eachSheet!;
  const notes = new Set<string>();
  const parts: Row[][] = [];
  let first: Row | undefined;
  for (const { name, rows } of table.sheets!) {
    try {
      const sheet = await reshape({ format: table.format, notes: [], ...heldRows(rows) });
      const { header, body } = await longSheet(sheet, clues);
      if (header.cells.join() !== (first ??= header).cells.join())
        throw new InputError(`its headers differ from those of sheet ${quoted(table.sheets![0]!.name)}`);
      for (const note of sheet.notes) notes.add(note);
      parts.push(body.map((row) => ({ ...widened(row, header.cells.length, name), sheet: name })));
    } catch (error) {
      throw placed(`sheet ${quoted(name)}`, error);
    }
  }
  // Sheets that have the column themselves need no name.
  const isNamed = first!.cells.some((cell) => clues.means(cell, field));
  const note = `${counted(parts.length, "sheet")} were read${isNamed ? "" : `, with each one's name as the ${field}`}.`;
  return rebuilt(
    { ...table, notes: [...table.notes, ...notes] },
    first!.line,
    [...first!.cells, isNamed ? "Sheet" : field],
    parts.flat(),
    note,
  );
}
