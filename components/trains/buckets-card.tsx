import type { ReactNode } from "react";
import { BUCKETS_ASSUMPTION } from "@/lib/rail/network/bucket-sets";
import { capitalised } from "@/lib/text";
import { useQuery } from "../api/use-query";
import { stationName } from "../compare/panels/describe-settings";
import { percent } from "../format";
import { Card } from "../ui/card";
import { DialogButton } from "../ui/dialog";
import { Table } from "../ui/table";
import { BucketsForm, isGeneral } from "./buckets-form";
import type { Train } from "./class-choice";

export function BucketsCard({
  train: { stops },
  subject,
}: {
  train: Train;
  subject: { trainId: number; class: string };
}): ReactNode {
  const sets = useQuery("getBuckets", subject).data?.sets;
  if (!sets) return null;
  const end = (station: string | undefined): string => (station ? stationName(stops, station) : "anywhere");
  return (
    <Card
      title="Buckets"
      about={
        sets.length === 0
          ? "If tickets sell at several prices, or through several sellers, the rules can plan each part on its own."
          : BUCKETS_ASSUMPTION
      }
      actions={
        <DialogButton
          needs="planner"
          wide
          text={sets.length === 0 ? "Add buckets" : "Edit buckets"}
          title="Buckets of every station pair"
        >
          {(close) => <BucketsForm subject={subject} sets={sets} close={close} />}
        </DialogButton>
      }
    >
      {sets.length > 0 && (
        <Table
          label="Buckets"
          rows={sets}
          className="max-h-72"
          columns={[
            {
              header: "Station pairs",
              cell: (set) =>
                isGeneral(set)
                  ? sets.length > 1
                    ? "All others"
                    : "All"
                  : capitalised(`${end(set.origin)} → ${end(set.destination)}`),
            },
            {
              header: "Share of demand, at a share of the fare",
              cell: ({ buckets }) =>
                buckets
                  .map(({ name, share, price }) => `${name} ${percent(share, 0)} at ${percent(price, 0)}`)
                  .join(" · "),
            },
          ]}
        />
      )}
    </Card>
  );
}
