"use client";
import { Copy, Pencil, Plus, CalendarPlus } from "lucide-react";
import type { ReactNode } from "react";
import { z } from "zod";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { dayRange, signed } from "../format";
import { DialogButton } from "../ui/dialog";
import { Empty } from "../ui/empty";
import { Listing } from "../ui/listing";
import { RemoveButton } from "../ui/remove-button";
import { Screen } from "../ui/screen";
import { TextLink } from "../ui/text-link";
import { OneOf } from "../ui/toggles";
import { EventForm } from "./event-form";
import { HolidaysForm } from "./holidays-form";

const VIEW = z.object({ when: z.enum(["coming", "past"]).optional(), page: z.int().optional() });

export function CalendarScreen(): ReactNode {
  const [{ when = "coming" }, setView] = useUrlState(VIEW);
  const isEmpty = useQuery("listEvents", { pageSize: 1 }).data?.total === 0;
  const turnTo = (isPast: boolean): void => {
    if (isPast !== (when === "past")) setView({ when: isPast ? "past" : undefined, page: undefined });
  };
  return (
    <Screen
      title="Holidays and events"
      about="Days with unusual demand. Forecasts learn from past events of the same name."
      actions={
        <>
          <DialogButton needs="planner" icon={CalendarPlus} text="Add holidays" title="Add public holidays">
            {(close) => <HolidaysForm close={close} />}
          </DialogButton>
          <DialogButton needs="planner" variant="primary" icon={Plus} text="New event" title="New event">
            {(close) => <EventForm close={close} onSaved={turnTo} />}
          </DialogButton>
        </>
      }
    >
      <Listing
        operation="listEvents"
        noun="events"
        filter={isEmpty ? {} : { when }}
        filters={
          <OneOf
            label="Dates"
            hideLabel
            value={when}
            options={[
              ["coming", "Coming"],
              ["past", "Past"],
            ]}
            onChange={(chosen) => setView({ when: chosen, page: undefined })}
          />
        }
        empty={
          <Empty title="No holidays or events yet">
            Add the past ones as well as those to come, so that forecasts can learn what they do to demand.
          </Empty>
        }
        columns={[
          { header: "Name", sortBy: "name", cell: ({ name }) => name },
          { header: "Days", sortBy: "first", cell: ({ first, last }) => dayRange(first, last) },
          {
            header: "Trains",
            sortBy: "trainName",
            cell: ({ trainId, trainName }) =>
              trainId ? <TextLink href={`/trains/${trainId}?tab=forecast`}>{trainName}</TextLink> : "All",
          },
          {
            header: "Change in demand",
            sortBy: "percent",
            kind: "figure",
            cell: ({ percent, isLearned }) =>
              percent === null ? (
                <span className="text-soft">
                  {isLearned ? "Learned from history" : "None: no history covers it"}
                </span>
              ) : (
                `${signed(percent)}%`
              ),
          },
          {
            header: "Actions",
            kind: "actions",
            cell: (event) => (
              <>
                <DialogButton
                  needs="planner"
                  icon={Pencil}
                  label={`Edit ${event.name}`}
                  title={`Edit ${event.name}`}
                >
                  {(close) => <EventForm id={event.id} start={event} close={close} onSaved={turnTo} />}
                </DialogButton>
                <DialogButton
                  needs="planner"
                  icon={Copy}
                  label={`Repeat ${event.name} on other days`}
                  title="New event"
                >
                  {(close) => (
                    <EventForm start={{ ...event, first: "", last: "" }} close={close} onSaved={turnTo} />
                  )}
                </DialogButton>
                <RemoveButton operation="deleteEvent" id={event.id} subject={`event ${event.name}`} />
              </>
            ),
          },
        ]}
      />
    </Screen>
  );
}
