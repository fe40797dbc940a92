import { Pause, Pencil, Play } from "lucide-react";
import type { ReactNode } from "react";
import type { Batch } from "@/lib/schemas/runs";
import { counted, quoted } from "@/lib/text";
import { isDoubtfulZone, zoneNamed } from "@/lib/time-zones";
import { call, type ItemOf } from "../api/client";
import { useAction } from "../api/use-action";
import { useQuery } from "../api/use-query";
import { moment, weekdayList } from "../format";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { DialogButton } from "../ui/dialog";
import { Badge, ErrorNotice } from "../ui/notice";
import { RemoveButton } from "../ui/remove-button";
import { Table } from "../ui/table";
import { TextLink } from "../ui/text-link";
import { describeRunPolicy } from "./policy-fields";
import { ScheduleForm } from "./schedule-form";

type Schedule = ItemOf<"listSchedules">;

const POLL_MS = 5000;

function describeTrains({ trainIds, search }: Batch): string {
  return trainIds
    ? counted(trainIds.length, "chosen train")
    : search
      ? `Trains with ${quoted(search)}`
      : "All trains";
}

function describePublishing({ definition, publishes }: Schedule): string {
  if (publishes) return "Publishes by itself.";
  return definition.publish
    ? "Cannot publish by itself, since publishing needs a second person."
    : "Waits for review.";
}

function describeTimes({ weekdays, time, timeZone, hourly }: Schedule["definition"]): string {
  const zone = isDoubtfulZone(timeZone) ? `${timeZone}, read as ${zoneNamed(timeZone)}` : timeZone;
  return `${weekdayList(weekdays)}${hourly ? ", hourly from" : " at"} ${time} ${zone}`;
}

/** It shows nothing until there is one. */
export function Schedules(): ReactNode {
  const schedules = useQuery("listSchedules", {}, { pollMs: () => POLL_MS }).data?.items ?? [];
  const act = useAction((work: () => Promise<unknown>) => work());
  if (schedules.length === 0) return null;
  return (
    <Card title="Schedules">
      <ErrorNotice error={act.error} />
      <Table
        label="Schedules"
        rows={schedules}
        keyOf={({ id }) => id}
        className="stacked-on-phone"
        columns={[
          {
            header: "Name",
            cell: ({ definition }) => <span className="font-medium wrap-anywhere">{definition.name}</span>,
          },
          {
            header: "Plans",
            cell: (schedule) => (
              <>
                {describeTrains(schedule.definition)}, {counted(schedule.definition.days, "date")} from{" "}
                {["today", "tomorrow"][schedule.definition.daysAhead] ??
                  `${schedule.definition.daysAhead} days ahead`}
                <div className="caption">
                  {describeRunPolicy(schedule.definition)}. {describePublishing(schedule)}
                </div>
              </>
            ),
          },
          { header: "Last run", cell: (schedule) => <LastRun {...schedule} /> },
          {
            header: "Next",
            cell: ({ nextAt, stopped, isPaused, definition }) => (
              <>
                {isPaused ? (
                  <Badge tone="warn">Paused</Badge>
                ) : stopped ? (
                  <Badge tone="bad">Stopped</Badge>
                ) : (
                  <>
                    <span className="md:hidden">Next: </span>
                    {moment(nextAt)}
                  </>
                )}
                <div className="caption">{describeTimes(definition)}</div>
              </>
            ),
          },
          {
            header: "Actions",
            kind: "actions",
            cell: ({ id, definition, isPaused }) => (
              <>
                <Button
                  needs={definition.publish ? "approver" : "planner"}
                  disabled={act.isBusy}
                  onClick={() => act.run(() => call("runScheduleNow", { id }))}
                >
                  Run now
                </Button>
                <Button
                  needs={definition.publish && isPaused ? "approver" : "planner"}
                  icon={isPaused ? Play : Pause}
                  label={`${isPaused ? "Resume" : "Pause"} ${definition.name}`}
                  onClick={() => act.run(() => call("pauseSchedule", { id, isPaused: !isPaused }))}
                />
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
  );
}

function LastRun({ last, failure, unpublished, stopped }: Schedule): ReactNode {
  const trouble = stopped ? `${stopped} Save it again to start it.` : (failure ?? unpublished);
  return (
    <>
      {last ? last.outcome : "It has not run yet."}
      {trouble && <div className="text-bad max-w-md text-xs">{trouble}</div>}
      {last && (
        <div className="caption">
          {last.runId ? <TextLink href={`/runs/${last.runId}`}>{moment(last.at)}</TextLink> : moment(last.at)}
        </div>
      )}
    </>
  );
}
