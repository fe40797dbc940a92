import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { Adjustment } from "@/lib/demand/forecasting/adjust";
import { dayRange, figure, signed } from "../format";
import { Card } from "../ui/card";
import { DialogButton } from "../ui/dialog";
import { RemoveButton } from "../ui/remove-button";
import { Table } from "../ui/table";
import { AdjustmentForm } from "./adjustment-form";
import type { CardProps } from "./view";

export function AdjustmentsCard({ train, className, tickets, forecast, view }: CardProps): ReactNode {
  const { stops } = train;
  const nameOf = (station: string): string =>
    stops.find((stop) => stop.station === station)?.name ?? "a former stop";
  function ticketsIn({ origin, destination }: Adjustment): string {
    if (origin && destination) return `${nameOf(origin)} → ${nameOf(destination)}`;
    return origin ? `From ${nameOf(origin)}` : destination ? `To ${nameOf(destination)}` : "All";
  }
  const date = forecast.byTicket?.date ?? forecast.from;
  const ticket = tickets[view.ticket ?? -1];
  const start = {
    trainId: train.id,
    class: className,
    first: date,
    last: date,
    origin: ticket ? stops[ticket.from]!.station : null,
    destination: ticket ? stops[ticket.to]!.station : null,
  };
  return (
    <Card
      title="Adjustments"
      about="For what you know and history does not. They apply in this order."
      actions={
        <DialogButton needs="planner" icon={Plus} text="Adjust" title="Adjust the forecast">
          {(close) => <AdjustmentForm stops={stops} start={start} close={close} />}
        </DialogButton>
      }
    >
      {forecast.adjustments.length > 0 && (
        <Table
          label="Adjustments"
          className="max-h-96"
          rows={forecast.adjustments}
          keyOf={({ id }) => id}
          columns={[
            {
              header: "Days",
              cell: ({ first, last }) => <span className="whitespace-nowrap">{dayRange(first, last)}</span>,
            },
            { header: "Station pairs", cell: ticketsIn },
            {
              header: "Change",
              kind: "figure",
              cell: ({ kind, amount }) =>
                kind === "percent" ? `${signed(amount)}%` : `to ${figure(amount)}`,
            },
            {
              header: "Note",
              cell: ({ note }) => <span className="block min-w-36 wrap-anywhere">{note}</span>,
            },
            {
              header: "Actions",
              kind: "actions",
              cell: ({ id }) => (
                <RemoveButton operation="deleteAdjustment" id={id} subject="this adjustment" />
              ),
            },
          ]}
        />
      )}
    </Card>
  );
}
