"use client";
import { Copy, Pencil, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { unique } from "@/lib/collections";
import type { HistorySpan } from "@/lib/server/network/history-spans";
import { counted } from "@/lib/text";
import { dayRange, seatRange, weekdayList } from "../format";
import { ButtonLink } from "../ui/button";
import { Listing } from "../ui/listing";
import { RemoveButton } from "../ui/remove-button";
import { Screen } from "../ui/screen";
import { TextLink } from "../ui/text-link";
import { DeletedTrains } from "./deleted-trains";
import { ExamplesNotice, FirstRun } from "./examples";

function describeHistory({ days, first, last, hasUndated }: HistorySpan): string {
  return first && last
    ? `${counted(days, "day")}, ${dayRange(first, last)}`
    : hasUndated
      ? "One set, with no date"
      : "None";
}

const lines = (texts: string[]): ReactNode => texts.map((text) => <div key={text}>{text}</div>);

export function TrainsScreen(): ReactNode {
  return (
    <Screen
      title="Trains"
      actions={
        <ButtonLink needs="planner" variant="primary" icon={Plus} href="/trains/new">
          New train
        </ButtonLink>
      }
    >
      <ExamplesNotice />
      <Listing
        operation="listTrains"
        noun="trains"
        options={{ atStations: true }}
        empty={<FirstRun />}
        columns={[
          {
            header: "Train",
            sortBy: "name",
            cell: ({ id, name }) => (
              <TextLink className="font-medium" href={`/compare?trainId=${id}`}>
                {name}
              </TextLink>
            ),
          },
          { header: "Route", sortBy: "routeName", cell: ({ routeName }) => routeName },
          { header: "Stops", kind: "figure", cell: ({ stops }) => stops },
          { header: "Runs", cell: ({ operatingDays }) => weekdayList(operatingDays) },
          {
            header: "Seats",
            kind: "figure",
            cell: ({ classes }) => lines(classes.map(({ name, seats }) => `${name} ${seatRange(seats)}`)),
          },
          {
            header: "Past demand",
            cell: ({ id, classes }) => (
              <TextLink className="whitespace-nowrap" href={`/trains/${id}?tab=demand`}>
                {lines(unique(classes.map(({ history }) => describeHistory(history))))}
              </TextLink>
            ),
          },
          {
            header: "Actions",
            kind: "actions",
            cell: ({ id, name }) => (
              <>
                <ButtonLink icon={Pencil} label={`Edit ${name}`} href={`/trains/${id}`} />
                <ButtonLink
                  needs="planner"
                  icon={Copy}
                  label={`Duplicate ${name}`}
                  href={`/trains/new?copy=${id}`}
                />
                <RemoveButton operation="deleteTrain" id={id} subject={`train ${name}`} />
              </>
            ),
          },
        ]}
      />
      <DeletedTrains />
    </Screen>
  );
}
