import clsx from "clsx";
import { ArrowDown, ArrowUp } from "lucide-react";
import { useState, type ReactNode } from "react";
import { sortRows, type SortValue } from "@/lib/sort-rows";

export interface Column<Row> {
  header: ReactNode;
  cell: (row: Row, index: number) => ReactNode;
  kind?: "figure" | "actions";
  /** It is left out on a phone, so that the other columns fit. */
  isMinor?: boolean;
  /** Makes it sortable: by a value, or for a list that the server pages, by a field's name. */
  sortBy?: string | ((row: Row) => SortValue);
}

const ONLY_WIDE = "max-sm:hidden";

export interface Sorting {
  column: number;
  descending: boolean;
}

/** A box that scrolls, and that the keyboard can reach to do so. */
export function Scroller({
  label,
  className,
  children,
}: {
  label: string;
  className?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <div
      role="group"
      aria-label={label}
      tabIndex={0}
      className={clsx("relative overflow-auto print:max-h-none print:overflow-visible", className)}
    >
      {children}
    </div>
  );
}

interface Props<Row> {
  label: string;
  rows: readonly Row[];
  /** Those that are false are left out. */
  columns: (Column<Row> | false)[];
  keyOf?: (row: Row) => string | number;
  /** For rows that come sorted already. */
  sorted?: { by: Sorting | undefined; onChange: (by: Sorting) => void };
  className?: string;
}

export function Table<Row>({
  label,
  rows: given,
  columns: wanted,
  keyOf,
  sorted,
  className,
}: Props<Row>): ReactNode {
  const columns = wanted.filter((column) => column !== false);
  const [own, setOwn] = useState<Sorting>();
  const { by, onChange } = sorted ?? { by: own, onChange: setOwn };
  const valueOf = by && columns[by.column]?.sortBy;
  const rows = typeof valueOf === "function" ? sortRows(given, valueOf, by!.descending) : given;
  return (
    <Scroller label={label} className={className}>
      <table aria-label={label} className="data-table">
        <thead>
          <tr>
            {columns.map(({ header, kind, sortBy, isMinor }, column) => {
              const direction =
                by?.column === column ? (by.descending ? "descending" : "ascending") : undefined;
              const Arrow = direction === "descending" ? ArrowDown : ArrowUp;
              return (
                <th
                  key={column}
                  scope="col"
                  aria-sort={direction}
                  className={clsx(kind && "text-right", isMinor && ONLY_WIDE)}
                >
                  {kind === "actions" ? (
                    <span className="sr-only">{header}</span>
                  ) : sortBy ? (
                    <button
                      type="button"
                      className={clsx(
                        "hover:text-ink inline-flex items-center align-bottom gap-1 [text-align:inherit]",
                        kind && "flex-row-reverse",
                      )}
                      onClick={() =>
                        onChange({ column, descending: direction ? !by!.descending : kind === "figure" })
                      }
                    >
                      {header}
                      <Arrow size={12} aria-hidden className={clsx("shrink-0", !direction && "opacity-0")} />
                    </button>
                  ) : (
                    header
                  )}{" "}
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={keyOf?.(row) ?? index}>
              {columns.map(({ cell, kind, isMinor }, column) => (
                <td
                  key={column}
                  className={clsx(
                    kind === "figure" && "figure",
                    kind === "actions" && "w-px py-0.5",
                    isMinor && ONLY_WIDE,
                  )}
                >
                  {kind === "actions" ? (
                    <div className="flex justify-end gap-1">{cell(row, index)}</div>
                  ) : (
                    cell(row, index)
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}
