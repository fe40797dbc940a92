import type { ReactNode } from "react";
import { unique } from "@/lib/collections";
import { BUCKETS_ASSUMPTION } from "@/lib/rail/network/bucket-sets";
import { bucketNames, totalsByBucket } from "@/lib/rail/network/buckets";
import type { Bucket } from "@/lib/rail/network/line";
import { listed } from "@/lib/text";
import { figure, percent } from "../format";
import { Card } from "../ui/card";
import { Table, type Column } from "../ui/table";
import type { Results } from "./entries";
import type { Likely } from "./use-likely-sales";

/** For a train with buckets: what each asks for, what the rules plan for it, and what it is likely to sell. */
export function ByBucket({
  compared,
  entries,
  likely: { rows, firstCome },
}: Results & { likely: Likely }): ReactNode {
  const { tickets, claims } = compared;
  const names = bucketNames(tickets);
  const column = (header: string, amounts: readonly number[] = []): Column<string> => ({
    header,
    kind: "figure",
    cell: (name) => figure(amounts[names.indexOf(name)]),
  });
  const bucketsNamed = (name: string): Bucket[] =>
    tickets.flatMap(({ bucket }) => (bucket?.name === name ? bucket : []));
  const first: Column<string>[] = [
    { header: "Bucket", cell: (name) => name },
    { header: "Price", kind: "figure", cell: (name) => priceRange(bucketsNamed(name)) },
    column("Demand", totalsByBucket(tickets, claims)),
  ];
  const apart = names.filter((name) => bucketsNamed(name).some(({ nest }) => nest === null));
  const nesting =
    apart.length === names.length
      ? "No bucket may take another’s seats."
      : `A dearer bucket may always take a cheaper one’s seats.${apart.length > 0 ? ` ${listed(apart)} ${apart.length === 1 ? "stands" : "stand"} apart.` : ""}`;
  return (
    <>
      <Card title="Seats planned for each bucket" about={nesting}>
        <Table
          label="Seats planned by bucket"
          rows={names}
          columns={[
            ...first,
            ...entries.map(({ name, planned }) => column(name, totalsByBucket(tickets, planned))),
          ]}
        />
      </Card>
      {firstCome && (
        <Card
          title="Likely passengers in each bucket"
          about={`First come favours the buckets that book early. ${BUCKETS_ASSUMPTION}`}
        >
          <Table
            label="Likely passengers by bucket"
            rows={names}
            columns={[
              ...first,
              column("First come", firstCome.byBucket),
              ...rows.map(({ name, sales }) => column(name, sales.byBucket)),
            ]}
          />
        </Card>
      )}
    </>
  );
}

function priceRange(buckets: readonly Bucket[]): string {
  const prices = unique(buckets.map(({ price }) => price)).sort((a, b) => a - b);
  return unique([prices[0]!, prices.at(-1)!])
    .map((price) => percent(price, 0))
    .join("–");
}
