import { describeFinding, InputError } from "@/lib/errors";
import { MAX_NUMBERED_SEATS } from "@/lib/rail/network/coaches";
import { quoted } from "@/lib/text";
import { openTable } from "../layout/open-table";
import { tidyName } from "../table/cell-text";
import type { SourceFile } from "../table/source-file";
import { SEAT_COLUMNS } from "../write/seat-tables";

export type SeatRow = Record<Exclude<(typeof SEAT_COLUMNS)[number], "seat">, string> & {
  seat: number;
  bucket: string;
};

/** A seat chart as it was exported, with its columns in any order. */
export async function readSeatChart(source: SourceFile): Promise<SeatRow[]> {
  const table = await openTable(source, {});
  const header = table.sample[0];
  const columns = SEAT_COLUMNS.map((name) => header?.cells.indexOf(name) ?? -1);
  if (!header || columns.includes(-1))
    throw new InputError(`this is not a seat chart: it has no column ${SEAT_COLUMNS[columns.indexOf(-1)]}`);
  const found: SeatRow[] = [];
  for await (const rows of table.batches())
    for (const { line, cells } of rows) {
      if (line <= header.line) continue;
      const [train, date, className, coach, seat, origin, destination] = columns.map((column) =>
        tidyName(cells[column] ?? ""),
      ) as [string, string, string, string, string, string, string];
      if (!/^[1-9]\d*$/.test(seat) || Number(seat) > MAX_NUMBERED_SEATS)
        throw new InputError(
          describeFinding({ line, column: "seat", cause: `${quoted(seat)} is not a seat's number` }),
        );
      found.push({
        train,
        date,
        class: className,
        coach,
        seat: Number(seat),
        origin,
        destination,
        bucket: tidyName(cells[header.cells.indexOf("bucket")] ?? ""),
      });
    }
  return found;
}
