import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { holdsSales } from "@/lib/files/fields";
import { describeSetAside } from "@/lib/files/records/ledger";
import type { FileReport } from "@/lib/server/import-log/report";
import { capitalised, counted } from "@/lib/text";
import { addressOf } from "../api/client";
import { figure } from "../format";
import { DownloadLink } from "../ui/button";
import { ErrorNotice } from "../ui/notice";
import { Table } from "../ui/table";
import { withoutFlags } from "./without-flags";

/** What became, or would become, of a file's rows. */
export function FileOutcome({ report, upload }: { report: FileReport; upload: string }): ReactNode {
  const { tally, changes, failure } = report;
  const findings = failure?.findings ?? [];
  const problemRows = (findings.length > 0 ||
    tally?.setAside.some(({ reason }) => reason !== "filtered" && reason !== "not-chosen")) && (
    <DownloadLink icon={Download} href={addressOf("downloadProblems", { upload })}>
      Problem rows
    </DownloadLink>
  );
  if (failure) {
    const isOnlyAsking =
      findings.length === 0 &&
      failure.questions.length > 0 &&
      failure.message.includes(failure.questions[0]!.text);
    return (
      <>
        {!isOnlyAsking && <ErrorNotice error={withoutFlags(failure.message)} actions={problemRows} />}
        {findings.length > 0 && (
          <Table
            label="Bad rows"
            className="border-line max-h-64 rounded-md border"
            rows={findings}
            columns={[
              { header: "Line", kind: "figure", cell: ({ line }) => line },
              { header: "Column", cell: ({ column }) => column },
              { header: "Cause", cell: ({ cause }) => capitalised(withoutFlags(cause)) },
            ]}
          />
        )}
      </>
    );
  }
  const { setAside, notes } = tally!;
  return (
    <div className="bg-sunken grid items-start gap-x-6 gap-y-2 rounded-md p-3 lg:grid-cols-[1fr_28rem]">
      <div className="flex flex-col items-start gap-1">
        <p className="font-medium">{describeRows(report)}</p>
        {[...setAside.map(describeSetAside), ...notes].map((line) => (
          <p key={line} className="text-soft">
            {capitalised(withoutFlags(line))}
          </p>
        ))}
        {problemRows}
      </div>
      <Table
        label="Changes"
        className="bg-card rounded-md"
        rows={changes}
        columns={[
          { header: "What", cell: ({ what }) => capitalised(what) },
          { header: "New", kind: "figure", cell: ({ added }) => figure(added) },
          {
            header: "Changed",
            kind: "figure",
            cell: ({ changed }) => (
              <span className={changed > 0 ? "text-warn font-semibold" : ""}>{figure(changed)}</span>
            ),
          },
          { header: "Already there", kind: "figure", cell: ({ same }) => figure(same) },
        ]}
      />
    </div>
  );
}

export function describeRows({ kind, tally }: FileReport): string {
  const { rowsRead, rowsUsed, passengers } = tally!;
  return `${counted(rowsRead, kind === "gtfs" ? "trip" : "row")} read, ${figure(rowsUsed)} used${holdsSales(kind) ? `, with ${figure(passengers, 2)} passengers` : ""}`;
}
