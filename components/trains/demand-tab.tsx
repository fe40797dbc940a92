import { useMemo, type ReactNode } from "react";
import { z } from "zod";
import { ticketsOf } from "@/lib/rail/network/tickets";
import { serviceDate } from "@/lib/schemas/common";
import { call } from "../api/client";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { day } from "../format";
import { MatrixEditor } from "../matrix/matrix-editor";
import { useMatrixDrafts } from "../matrix/use-matrix-drafts";
import { today } from "../operator-clock";
import { ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { Empty } from "../ui/empty";
import { Checkbox, DateInput } from "../ui/field";
import { Loaded } from "../ui/loaded";
import { ClassChoice, classOf, type Train } from "./class-choice";
import { DemandChart } from "./demand-chart";
import { TicketChoice } from "./ticket-choice";

const VIEW = z.object({
  class: z.string().optional(),
  ticket: z.int().min(0).optional(),
  date: serviceDate.optional(),
  undated: z.boolean().optional(),
});

function withBlanks(figures: (number | null)[], unknown: number[]): (number | null)[] {
  const blank = new Set(unknown);
  return figures.map((figure, ticket) => (blank.has(ticket) ? null : figure));
}

export function DemandTab({ train }: { train: Train }): ReactNode {
  const [view, setView] = useUrlState(VIEW);
  const { name, history } = classOf(train, view.class);
  const subject = { trainId: train.id, class: name };
  const date = view.undated ? undefined : (view.date ?? history.last ?? undefined);
  const tickets = useMemo(() => ticketsOf(train.stops), [train.stops]);
  const overTime = useQuery(
    "getDemandOverTime",
    { ...subject, ticket: view.ticket },
    { keepPreviousData: true },
  );
  const onDate = useQuery("getDemand", { ...subject, date });
  const chooseDate = (chosen: string | undefined): void =>
    setView({ date: chosen, undated: !chosen || undefined });
  const drafts = useMatrixDrafts({
    label: [name, date ? day(date) : "no date"].filter(Boolean).join(", "),
    show: () => setView({ class: name, date, undated: !date || undefined }),
  });
  return (
    <>
      <Card
        title="Demand over time"
        about={history.days > 0 && "Click a day to see its figures below."}
        actions={
          <>
            <ClassChoice train={train} value={name} onChange={(chosen) => setView({ class: chosen })} />
            {history.days > 0 && (
              <TicketChoice
                stops={train.stops}
                tickets={tickets}
                all="All station pairs"
                value={view.ticket}
                onChange={(ticket) => setView({ ticket })}
              />
            )}
          </>
        }
      >
        <Loaded query={overTime}>
          {({ days }) =>
            days.length > 0 ? (
              <DemandChart
                days={days}
                isOneTicket={view.ticket !== undefined}
                chosen={date}
                onChoose={chooseDate}
              />
            ) : (
              <Empty title="No dated demand" actions={<ButtonLink href="/import">Import demand</ButtonLink>}>
                Import past sales, or type figures below.
              </Empty>
            )
          }
        </Loaded>
      </Card>
      <Card
        title={date ? `Passengers on ${day(date)}` : "Passengers, with no date"}
        about={
          onDate.data?.passengers === null &&
          (date && date >= today()
            ? "Nothing is stored. Figures saved here replace this day’s forecast, with blank cells as 0."
            : "Nothing is stored yet.")
        }
        actions={
          <>
            <DateInput label="Date" value={date} onChange={chooseDate} />
            {history.last && (
              <Checkbox
                label="No date"
                checked={!date}
                onChange={({ target }) => chooseDate(target.checked ? undefined : history.last!)}
              />
            )}
          </>
        }
      >
        <Loaded query={onDate}>
          {({ passengers, unknown }) => (
            <MatrixEditor
              key={`${name} ${date}`}
              noun="passengers"
              stops={train.stops}
              tickets={tickets}
              stored={withBlanks(passengers ?? tickets.map(() => null), unknown)}
              drafts={drafts}
              onSave={(cells, acceptLosses) => call("saveDemand", { ...subject, date, cells, acceptLosses })}
            />
          )}
        </Loaded>
      </Card>
    </>
  );
}
