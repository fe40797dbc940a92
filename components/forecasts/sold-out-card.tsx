import type { ReactNode } from "react";
import { fixed } from "../format";
import { Card } from "../ui/card";
import { Badge } from "../ui/notice";
import { TicketTable } from "./ticket-table";
import type { CardProps } from "./view";

export function SoldOutCard(props: CardProps): ReactNode {
  const { soldOut } = props.forecast;
  if (soldOut.length === 0)
    return (
      <Card title="Sold out">
        <p className="text-soft">Nothing has sold out lately, so sales are taken as demand.</p>
      </Card>
    );
  return (
    <Card
      title="Sold out"
      about="These sold out, so more wanted them than bought. The forecast uses this estimate, in passengers a day."
    >
      <TicketTable
        {...props}
        label="Sold-out station pairs"
        pageField="soldOutPage"
        rows={soldOut}
        columns={[
          {
            header: "Days sold out",
            kind: "figure",
            cell: ({ soldOutDays, days, isAlways }) => (
              <>
                {isAlways && <Badge tone="warn">Always</Badge>} {soldOutDays} of {days}
              </>
            ),
          },
          { header: "Sold", kind: "figure", cell: ({ sales }) => fixed(sales, 1) },
          { header: "Corrected", kind: "figure", cell: ({ demand }) => fixed(demand, 1) },
        ]}
      />
    </Card>
  );
}
