import { ArchiveRestore } from "lucide-react";
import type { ReactNode } from "react";
import { classLabel } from "@/lib/rail/network/train";
import { counted } from "@/lib/text";
import type { ItemOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { ConfirmEdit } from "../edits/confirm-edit";
import { day } from "../format";
import { Card } from "../ui/card";
import { DialogButton } from "../ui/dialog";
import { Table } from "../ui/table";

function subjectOf({ trainName, className }: ItemOf<"listDeleted">): string {
  return className === null ? `Train ${trainName}` : `Class ${classLabel(className)} of ${trainName}`;
}

/** Shows nothing unless there is something to restore. */
export function DeletedTrains(): ReactNode {
  const items = useQuery("listDeleted", { pageSize: 1000 }).data?.items ?? [];
  if (items.length === 0) return null;
  return (
    <Card id="deleted" title="Recently deleted">
      <Table
        label="Recently deleted"
        className="max-h-96"
        rows={items}
        keyOf={({ id }) => id}
        columns={[
          { header: "What", cell: subjectOf },
          { header: "Past demand", cell: ({ days }) => (days > 0 ? counted(days, "day") : "None") },
          { header: "Deleted", cell: ({ deletedOn, by }) => `${day(deletedOn)}, by ${by}` },
          { header: "Kept until", cell: ({ keptUntil }) => day(keptUntil) },
          {
            header: "Actions",
            kind: "actions",
            cell: (item) => (
              <DialogButton
                needs="planner"
                icon={ArchiveRestore}
                text="Restore"
                aria-label={`Restore ${subjectOf(item)}`}
                title={`${subjectOf(item)}: restore it?`}
              >
                {(close) => (
                  <ConfirmEdit
                    operation="restoreDeleted"
                    input={{ id: item.id }}
                    verb="Restore"
                    isGentle
                    close={close}
                  />
                )}
              </DialogButton>
            ),
          },
        ]}
      />
    </Card>
  );
}
