"use client";
import { Pencil } from "lucide-react";
import type { ReactNode } from "react";
import type { RunState } from "@/lib/schemas/results/runs";
import type { Batch } from "@/lib/schemas/runs";
import { counted, quoted } from "@/lib/text";
import { isDoubtfulZone, zoneNamed } from "@/lib/time-zones";
import { useQuery } from "../api/use-query";
import { dayRange, figure, moment, percent, weekdayList } from "../format";
import { ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { DialogButton } from "../ui/dialog";
import { Empty } from "../ui/empty";
import { Listing } from "../ui/listing";
import { Badge } from "../ui/notice";
import { RemoveButton } from "../ui/remove-button";
import { Screen } from "../ui/screen";
import { Table } from "../ui/table";
import { TextLink } from "../ui/text-link";
import { describeRunPolicy } from "./policy-fields";
import { ScheduleForm } from "./schedule-form";

export function RunBadge({ status, progress, waiting }: RunState): ReactNode {
  return status === "running" ? (
    <Badge>Running, {percent(progress, 0)}</Badge>
  ) : status === "ready" ? (
    <Badge tone="info">To review</Badge>
  ) : waiting > 0 ? (
    <Badge tone="info">Published, {figure(waiting)} to review</Badge>
  ) : status === "published" ? (
    <Badge tone="good">Published</Badge>
  ) : (
    <Badge>Rolled back</Badge>
  );
}

function describeTrains({ trainIds, search }: Batch): string {
  return trainIds
    ? counted(trainIds.length, "chosen train")
    : search
      ? `Trains with ${quoted(search)}`
      : "All trains";
}

export function RunsScreen(): ReactNode {
  const schedules = useQuery("listSchedules", {}).data?.items ?? [];
  return (
    <Screen
      title="Runs"
      about="A run plans many trains for many dates. Its drafts are reviewed and published together."
      actions={<ButtonLink href="/">Choose trains to plan</ButtonLink>}
    >
      {schedules.length > 0 && (
        <Card title="Schedules">
          <Table
            label="Schedules"
            rows={schedules}
            keyOf={({ id }) => id}
            columns={[
              {
                header: "Name",
                cell: ({ definition, failure, unpublished, stopped }) => (
                  <>
                    {definition.name}
                    {(failure ?? unpublished) && (
                      <div className="text-bad text-xs">
                        {stopped
                          ? `${stopped} Save it again to start it.`
                          : `Last time: ${failure ?? unpublished}`}
                      </div>
                    )}
                  </>
                ),
              },
              {
                header: "Plans",
                cell: ({ definition }) =>
                  `${describeTrains(definition)}, ${counted(definition.days, "date")} from ${counted(definition.daysAhead, "day")} ahead`,
              },
              {
                header: "Policy",
                cell: ({ definition }) =>
                  `${describeRunPolicy(definition)}${definition.publish ? ". Publishes by itself" : ""}`,
              },
              {
                header: "When",
                cell: ({ definition: { weekdays, time, timeZone, hourly } }) =>
                  `${weekdayList(weekdays)}${hourly ? ", hourly from" : " at"} ${time} ${timeZone}${isDoubtfulZone(timeZone) ? `, read as ${zoneNamed(timeZone)}` : ""}`,
              },
              { header: "Next", cell: ({ nextAt, stopped }) => (stopped ? "Stopped" : moment(nextAt)) },
              {
                header: "Actions",
                kind: "actions",
                cell: ({ id, definition }) => (
                  <>
                    <DialogButton
                      needs="planner"
                      icon={Pencil}
                      label={`Edit ${definition.name}`}
                      title={`Edit ${definition.name}`}
                    >
                      {(close) => <ScheduleForm id={id} start={definition} close={close} onSaved={close} />}
                    </DialogButton>
                    <RemoveButton
                      operation="deleteSchedule"
                      id={id}
                      subject={`the schedule ${definition.name}`}
                    />
                  </>
                ),
              },
            ]}
          />
        </Card>
      )}
      <Listing
        operation="listRuns"
        noun="runs"
        empty={
          <Empty title="No runs yet">Under Today, choose trains and plan them now or on a schedule.</Empty>
        }
        columns={[
          { header: "No.", sortBy: "id", kind: "figure", cell: ({ id }) => id },
          {
            header: "Run",
            sortBy: "name",
            cell: ({ id, name }) => (
              <TextLink className="font-medium" href={`/runs/${id}`}>
                {name}
              </TextLink>
            ),
          },
          { header: "Dates", cell: ({ request }) => dayRange(request.from, request.to) },
          { header: "Policy", cell: ({ request }) => describeRunPolicy(request) },
          { header: "Status", cell: (run) => <RunBadge {...run} /> },
          {
            header: "Started",
            sortBy: "createdAt",
            cell: ({ createdAt, by }) => (
              <span className="caption">
                {moment(createdAt)}, {by}
              </span>
            ),
          },
        ]}
      />
    </Screen>
  );
}
