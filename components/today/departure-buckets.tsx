import type { ReactNode } from "react";
import { BUCKETS_ASSUMPTION } from "@/lib/rail/network/bucket-sets";
import { counted } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { figure } from "../format";
import { Card } from "../ui/card";
import { Table } from "../ui/table";

export function DepartureBuckets({ buckets }: OutputOf<"getDeparture">): ReactNode {
  return (
    <Card
      title="Buckets"
      className="lg:col-span-2"
      about={`A bucket’s ceiling counts the cheaper ones of its station pair too. ${BUCKETS_ASSUMPTION}`}
    >
      <Table
        label="Buckets"
        rows={buckets}
        columns={[
          { header: "Bucket", cell: ({ name }) => name },
          { header: "Sold", kind: "figure", cell: ({ sold }) => figure(sold) },
          { header: "Still to come", kind: "figure", cell: ({ sold, demand }) => figure(demand - sold) },
          {
            header: "On sale now",
            kind: "figure",
            cell: ({ open, tickets }) => `${figure(open)} of ${counted(tickets, "station pair")}`,
          },
        ]}
      />
    </Card>
  );
}
