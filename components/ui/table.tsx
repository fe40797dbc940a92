import clsx from "clsx";
import type { ReactNode } from "react";

export interface Column<Row> {
  header: ReactNode;
  cell: (row: Row, index: number) => ReactNode;
  kind?: "figure" | "actions";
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
  className?: string;
}

export function Table<Row>({ label, rows, columns: wanted, keyOf, className }: Props<Row>): ReactNode {
  const columns = wanted.filter((column) => column !== false);
  return (
    <Scroller label={label} className={className}>
      <table aria-label={label} className="data-table">
        <thead>
          <tr>
            {columns.map(({ header, kind }, column) => (
              <th key={column} scope="col" className={clsx(kind && "text-right")}>
                {kind === "actions" ? <span className="sr-only">{header}</span> : header}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={keyOf?.(row) ?? index}>
              {columns.map(({ cell, kind }, column) => (
                <td
                  key={column}
                  className={clsx(kind === "figure" && "figure", kind === "actions" && "w-px py-0.5")}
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
