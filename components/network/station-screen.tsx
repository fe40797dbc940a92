"use client";

import { Printer } from "lucide-react";
import type { ReactNode } from "react";
import { networkSchema } from "@/lib/schemas/railway";
import { counted, trainAndClass } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { figure, percent } from "../format";
import { today } from "../operator-clock";
import { addressOnDate } from "../today/departure-address";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Empty } from "../ui/empty";
import { Loaded } from "../ui/loaded";
import { Screen } from "../ui/screen";
import { Table, type Column } from "../ui/table";
import { TextLink } from "../ui/text-link";
import { networkAddress } from "./addresses";
import { CatchingUp, whilePending } from "./catching-up";
import { PeriodFields } from "./period-fields";
import { StationSummary } from "./station-summary";
import { basisOf, periodName, timeOfDay, windowName } from "./words";

type Report = OutputOf<"getStationReport">;
type OnTrain = Pick<Report["room"][number], "trainId" | "train" | "class" | "date" | "leaves">;

const TRAIN: Column<OnTrain> = {
  header: "Train",
  cell: ({ trainId, train, class: className, date, leaves }) => (
    <>
      <TextLink className="underline print:no-underline" href={addressOnDate({ trainId, className, date })}>
        {trainAndClass(train, className)}
      </TextLink>{" "}
      {leaves !== null && <span className="caption whitespace-nowrap">at {timeOfDay(leaves)}</span>}
    </>
  ),
};

/** It fits one sheet of paper, for a reader who is no planner. */
export function StationScreen({ id }: { id: string }): ReactNode {
  const [view, setView] = useUrlState(networkSchema);
  const from = view.from ?? today();
  const days = { from, to: view.to ?? from, within: view.within };
  const query = useQuery(
    "getStationReport",
    { id, ...days },
    { keepPreviousData: true, pollMs: whilePending },
  );
  return (
    <div className="mx-auto max-w-5xl print:text-xs print:[&_td]:py-0.5">
      <Screen
        title={query.data?.station.name ?? "Station"}
        about={query.data && `Seats for its passengers, ${periodName(query.data.from, query.data.to)}`}
        actions={
          <>
            <PeriodFields days={days} onChange={setView} />
            <Button icon={Printer} label="Print" onClick={() => window.print()} />
          </>
        }
      >
        <Loaded query={query}>
          {(report) => (
            <>
              <CatchingUp pending={report.pending} input={{ ...days, from: report.from, to: report.to }} />
              {report.demand > 0 ? (
                <>
                  <StationSummary report={report} within={days.within} />
                  {report.refused > 0 && <Details report={report} within={days.within} />}
                </>
              ) : (
                report.pending === 0 && (
                  <Empty title="No passengers board here on these days">
                    {report.trains > 0
                      ? "Trains call, but their figures have nobody from here."
                      : "No train with figures takes on passengers here. It may be where trains end."}
                  </Empty>
                )
              )}
              <p className="caption">
                {[basisOf(report.from, report.to, today()), ...report.notes].join(" ")} A day counts the
                trains that set out on it.
                <span className="print:hidden">
                  {" "}
                  <TextLink href={networkAddress(days)}>See the whole network</TextLink>
                </span>
              </p>
            </>
          )}
        </Loaded>
      </Screen>
    </div>
  );
}

function Details({ report, within }: { report: Report; within: number }): ReactNode {
  const { station, shortages, otherShortages, room, otherRoom, destinations } = report;
  const isPast = report.to < today();
  return (
    <>
      <Card
        title={isPast ? "Where seats ran out" : "Where seats run out"}
        about={
          otherShortages > 0 &&
          `These trains refuse most. All the others together refuse ${figure(otherShortages)}.`
        }
      >
        <Table
          label="Trains that refuse"
          rows={shortages}
          columns={[
            TRAIN,
            { header: "Refused", kind: "figure", cell: ({ refused }) => figure(refused) },
            report.from !== report.to && { header: "Days", kind: "figure", cell: ({ days }) => days },
            {
              header: "Mostly short on",
              cell: ({ segment, isCancelled }) =>
                isCancelled ? "The train is cancelled" : (segment ?? "Seats were kept for other journeys"),
            },
            {
              header: "Who has those seats, by boarding station",
              cell: ({ riders }) =>
                riders
                  .map(
                    ({ id, name, share }) =>
                      `${id === station.id ? "this station" : name} ${percent(share, 0)}`,
                  )
                  .join(", "),
            },
          ]}
        />
      </Card>
      <div className="grid gap-4 md:grid-cols-2 print:grid-cols-2">
        <Card
          title="Other trains with room"
          about={otherRoom > 0 && `Further trains could take ${counted(otherRoom, "more passenger")}.`}
        >
          {room.length === 0 ? (
            <p>No train within {windowName(within)} has a seat to spare for these journeys.</p>
          ) : (
            <Table
              label="Trains with room"
              rows={room}
              columns={[
                TRAIN,
                room.some(({ from }) => from !== station.name) && {
                  header: "From",
                  cell: ({ from }) => from,
                },
                { header: "Could take", kind: "figure", cell: ({ people }) => figure(people) },
              ]}
            />
          )}
        </Card>
        <Card title="Journeys that are hit most">
          <Table
            label="Journeys"
            rows={destinations}
            columns={[
              { header: "To", cell: ({ destination }) => destination },
              { header: "Wanted", kind: "figure", cell: ({ demand }) => figure(demand) },
              { header: "Refused", kind: "figure", cell: ({ refused }) => figure(refused) },
              { header: "Left behind", kind: "figure", cell: ({ leftBehind }) => figure(leftBehind) },
            ]}
          />
        </Card>
      </div>
    </>
  );
}
