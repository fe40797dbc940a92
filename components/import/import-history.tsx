import { Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import type { ChangeCounts } from "@/lib/server/import-log/report";
import { capitalised } from "@/lib/text";
import { figure, moment } from "../format";
import { Listing } from "../ui/listing";
import { RemoveButton } from "../ui/remove-button";
import { KIND_LABELS, type Kind } from "./draft";

function describe({ what, added, changed }: ChangeCounts): string[] {
  const counts = [added > 0 && `${figure(added)} new`, changed > 0 && `${figure(changed)} changed`].filter(
    Boolean,
  );
  return counts.length > 0 ? [`${capitalised(what)}: ${counts.join(", ")}`] : [];
}

export function ImportHistory(): ReactNode {
  return (
    <Listing
      operation="listImports"
      noun="imports"
      title="Earlier imports"
      empty={null}
      columns={[
        { header: "No.", kind: "figure", cell: ({ id }) => id },
        {
          header: "When",
          cell: ({ createdAt }) => <span className="whitespace-nowrap">{moment(createdAt)}</span>,
        },
        { header: "File", cell: ({ name }) => <span className="block min-w-36 wrap-anywhere">{name}</span> },
        { header: "Kind", cell: ({ kind }) => KIND_LABELS[kind as Kind] },
        {
          header: "Changes",
          cell: ({ changes }) => (
            <span className="block min-w-48">{changes.flatMap(describe).join(". ") || "Nothing new"}</span>
          ),
        },
        {
          header: "Undo",
          kind: "actions",
          cell: ({ id, name }) => (
            <RemoveButton
              operation="undoImport"
              id={id}
              verb="Undo"
              icon={Undo2}
              subject={`the import of ${name}`}
            />
          ),
        },
      ]}
    />
  );
}
