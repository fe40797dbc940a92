import { Scale } from "lucide-react";
import type { ReactNode } from "react";
import { compareAddress } from "../compare/view";
import { day, figure, fixed } from "../format";
import { ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { Select } from "../ui/field";
import { TicketTable } from "./ticket-table";
import type { CardProps } from "./view";

export function DayCard(props: CardProps): ReactNode {
  const { train, className, forecast, setView } = props;
  if (!forecast.byTicket) return null;
  const { date, tickets } = forecast.byTicket;
  return (
    <Card
      title="Station pairs on one day"
      actions={
        <>
          <Select
            label="Day"
            hideLabel
            className="w-36"
            value={date}
            options={forecast.forecast.map((row) => [row.date, day(row.date)])}
            onChange={(chosen) => setView({ date: chosen })}
          />
          <ButtonLink
            icon={Scale}
            href={compareAddress({ trainId: train.id, class: className, date, demand: "forecast" })}
          >
            Plan this day
          </ButtonLink>
        </>
      }
    >
      <TicketTable
        {...props}
        label="Forecast by station pair"
        pageField="page"
        rows={tickets.map((row, ticket) => ({ ...row, ticket })).sort((a, b) => b.expected - a.expected)}
        columns={[
          { header: "Forecast", kind: "figure", cell: ({ expected }) => fixed(expected, 1) },
          { header: "Range", kind: "figure", cell: ({ low, high }) => `${figure(low)}–${figure(high)}` },
        ]}
      />
    </Card>
  );
}
