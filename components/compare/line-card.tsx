import { memo, type ReactNode } from "react";
import { segmentName } from "@/lib/rail/network/line";
import { LineDiagram } from "../charts/line-diagram";
import { figure } from "../format";
import { Card } from "../ui/card";
import { Disclosure } from "../ui/disclosure";
import { Table, type Column } from "../ui/table";
import type { Results } from "./entries";

export const LineCard = memo(function LineCard({ compared, entries, focus }: Results): ReactNode {
  const { stops, seats, claimLoads, limits } = compared;
  const bySegment = (header: string, values: number[], decimals = 0): Column<number> => ({
    header,
    kind: "figure",
    cell: (_, segment) => figure(values[segment], decimals),
  });
  const priced = entries.flatMap(({ name, outcome }) =>
    outcome?.bidPrices ? [bySegment(`One more seat: ${name}`, outcome.bidPrices.segments, 2)] : [],
  );
  return (
    <Card
      title="Load along the line"
      about="Where the grey demand rises above the dashed seats, someone is refused."
    >
      <LineDiagram planning={compared} loadings={entries} focus={focus} />
      <Disclosure summary={"Show the figures by segment"}>
        <p className="caption">
          The pool is the seats that no quota takes, which any station pair may use.
          {priced.length > 0 &&
            " “One more seat” is the segment’s bid price: what that seat would add to the rule’s aim."}
        </p>
        <Table
          label="Segments"
          rows={seats}
          className="max-h-96"
          columns={[
            { header: "Segment", cell: (_, segment) => segmentName(stops, segment) },
            bySegment("Seats", seats),
            limits.sellable.some((count, segment) => count !== seats[segment]) &&
              bySegment("For sale", limits.sellable),
            bySegment("Demand", claimLoads),
            ...entries.map(({ name, pool }) => bySegment(`Pool: ${name}`, pool)),
            ...priced,
          ]}
        />
      </Disclosure>
    </Card>
  );
});
