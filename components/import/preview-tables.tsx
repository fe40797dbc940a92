import clsx from "clsx";
import type { ReactNode } from "react";
import { FIELD_LABELS } from "@/lib/files/fields";
import type { Preview } from "@/lib/server/imports/preview-file";
import { Table } from "../ui/table";

const LOOK = "border-line max-h-80 rounded-md border text-xs whitespace-nowrap [&_td]:py-1";

/** The first rows as they stand in the file, beside what they are taken to mean. */
export function PreviewTables({ preview: { raw, parsed, layout } }: { preview: Preview }): ReactNode {
  if (!raw) return null;
  const width = Math.max(...raw.map(({ cells }) => cells.length));
  return (
    <div className="grid gap-4 lg:grid-cols-2">
      <div className="min-w-0">
        <h3 className="caption mb-1 font-medium">In the file</h3>
        <Table
          label="First rows of the file"
          className={LOOK}
          rows={raw}
          columns={[
            { header: "Line", cell: ({ line }) => <span className="text-soft">{line}</span> },
            ...Array.from({ length: width }, (_, column) => ({
              header: `#${column + 1}`,
              cell: ({ line, cells }: (typeof raw)[number]) => (
                <span className={clsx(line === layout?.headerLine && "font-semibold")}>{cells[column]}</span>
              ),
            })),
          ]}
        />
      </div>
      <div className="min-w-0">
        <h3 className="caption mb-1 font-medium">As understood</h3>
        {parsed ? (
          <Table
            label="First rows as understood"
            className={LOOK}
            rows={parsed.rows}
            columns={[
              { header: "Line", cell: ({ line }) => <span className="text-soft">{line}</span> },
              ...parsed.fields.map((field, column) => ({
                header: FIELD_LABELS[field],
                cell: ({ values }: (typeof parsed.rows)[number]) => <ParsedValue {...values[column]!} />,
              })),
              parsed.rows.some(({ fault }) => fault) && {
                header: "Problem",
                cell: ({ fault }) => <span className="text-bad">{fault}</span>,
              },
            ]}
          />
        ) : (
          <p className="text-soft border-line rounded-md border border-dashed p-6 text-center">
            Not yet. See below.
          </p>
        )}
      </div>
    </div>
  );
}

function ParsedValue({ raw, value }: { raw: string; value: string }): ReactNode {
  return (
    <>
      {value}
      {raw !== "" && raw !== value && <span className="text-soft"> ← {raw}</span>}
    </>
  );
}
