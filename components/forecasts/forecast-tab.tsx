import { useMemo, type ReactNode } from "react";
import { MAX_FORECAST_DAYS } from "@/lib/demand/forecasting/methods";
import { ticketName } from "@/lib/rail/network/line";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { day } from "../format";
import { ClassChoice, classOf, type Train } from "../trains/class-choice";
import { TicketChoice } from "../trains/ticket-choice";
import { ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { Empty } from "../ui/empty";
import { DateInput, NumberInput } from "../ui/field";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";
import { AccuracyCard } from "./accuracy-card";
import { AdjustmentsCard } from "./adjustments-card";
import { BorrowButton, BorrowingNotice } from "./borrowing";
import { DayCard } from "./day-card";
import { ForecastChart } from "./forecast-chart";
import { SoldOutCard } from "./sold-out-card";
import { VIEW, type CardProps } from "./view";

export function ForecastTab({ train }: { train: Train }): ReactNode {
  const [given, setView] = useUrlState(VIEW);
  const className = classOf(train, given.class).name;
  const tickets = useMemo(() => ticketsOf(train.stops), [train.stops]);
  const view = { ...given, ticket: tickets[given.ticket ?? -1] && given.ticket };
  const { from, days, ticket, date } = view;
  const query = useQuery(
    "getForecast",
    { trainId: train.id, class: className, from, days, ticket, date },
    { keepPreviousData: true },
  );
  return (
    <>
      <Card className="print:hidden">
        <div className="toolbar">
          <ClassChoice train={train} value={className} onChange={(chosen) => setView({ class: chosen })} />
          <TicketChoice
            stops={train.stops}
            tickets={tickets}
            all="All station pairs"
            value={ticket}
            onChange={(chosen) => setView({ ticket: chosen })}
          />
          <DateInput
            label="First day"
            value={from ?? query.data?.from}
            onChange={(chosen) => setView({ from: chosen })}
          />
          <NumberInput
            label="Days"
            className="w-20"
            min={1}
            max={MAX_FORECAST_DAYS}
            value={days}
            onChange={(chosen) => setView({ days: chosen })}
          />
          <div className="toolbar ml-auto">
            <ButtonLink href="/calendar">Holidays and events</ButtonLink>
            {query.data && <BorrowButton train={train} forecast={query.data} />}
          </div>
        </div>
      </Card>
      <Loaded query={query}>
        {(forecast) =>
          forecast.isEmpty ? (
            <Empty
              title="Nothing to forecast from"
              actions={
                <ButtonLink needs="planner" href="/import">
                  Import demand
                </ButtonLink>
              }
            >
              There are no dated sales before {day(forecast.from)}. Import some, or borrow from a similar
              train.
            </Empty>
          ) : (
            <Cards {...{ train, className, tickets, forecast, view, setView }} />
          )
        }
      </Loaded>
    </>
  );
}

function Cards(props: CardProps): ReactNode {
  const { train, tickets, forecast, view, setView } = props;
  const subject =
    view.ticket === undefined ? "all station pairs" : ticketName(train.stops, tickets[view.ticket]!);
  return (
    <>
      <BorrowingNotice forecast={forecast} />
      {forecast.notes.map((note) => (
        <Notice key={note} tone="warn">
          {note}
        </Notice>
      ))}
      {forecast.forecast.length === 0 && (
        <Notice>By its operating days, this train does not run on these days.</Notice>
      )}
      <Card
        title={`Passengers, ${subject}`}
        about="Shaded: the usual range. Dashed: what was forecast for past days. Click a coming day to see its station pairs."
      >
        <ForecastChart forecast={forecast} onChoose={(date) => setView({ date })} />
      </Card>
      <div className="grid items-start gap-4 lg:grid-cols-2">
        <div className="stack min-w-0">
          <DayCard {...props} />
          <AdjustmentsCard {...props} />
        </div>
        <div className="stack min-w-0">
          <AccuracyCard forecast={forecast} subject={subject} />
          <SoldOutCard {...props} />
        </div>
      </div>
    </>
  );
}
