"use client";
import { Download, Printer } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { z } from "zod";
import { sum } from "@/lib/collections";
import { ticketName } from "@/lib/rail/network/line";
import { blocksPerTicket, seatsIn, UNSEATED_CAUSES } from "@/lib/rail/seating/seat-chart";
import type { PlanExport } from "@/lib/schemas/exports";
import { counted } from "@/lib/text";
import { addressOf, download } from "../api/client";
import { useAction } from "../api/use-action";
import { useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { Legend } from "../charts/chart-parts";
import { figure, fixed } from "../format";
import { PlanBadges, planSubject } from "../plans/plan-status";
import { Button, ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { Figures } from "../ui/figures";
import { Loaded } from "../ui/loaded";
import { ErrorNotice } from "../ui/notice";
import { Screen } from "../ui/screen";
import { Table } from "../ui/table";
import { OneOf } from "../ui/toggles";
import { barsOf, legendOf, type Chart } from "./bars";
import { SeatDrawing } from "./seat-drawing";
import { TicketSeats } from "./ticket-seats";

const VIEW = z.object({
  ticket: z.int().min(0).optional(),
  size: z.enum(["train", "seats"]).default("train"),
});

/** High enough for a line of text, and low enough for a coach of 80 seats to print on one page. */
const SEAT_PX = 11;
const WHOLE_TRAIN_PX = 640;
/** Below this, a block of one seat could not be seen or pointed at. */
const LEAST_SEAT_PX = 2;

export function SeatChartScreen({ id }: { id: number }): ReactNode {
  return <Loaded query={useQuery("getSeatChart", { id })}>{(chart) => <SeatChart chart={chart} />}</Loaded>;
}

function SeatChart({ chart }: { chart: Chart }): ReactNode {
  const { plan, coaches, rides, blocks, unseated, moved, replaces } = chart;
  const [{ ticket, size }, setView] = useUrlState(VIEW);
  const chosen = ticket !== undefined && ticket < rides.length ? ticket : undefined;
  const choose = (ride: number | undefined): void => setView({ ticket: ride });
  const bars = useMemo(() => barsOf(chart), [chart]);
  const seats = sum(coaches.map((coach) => coach.seats));
  const fittingPx = Math.max(LEAST_SEAT_PX, Math.min(2 * SEAT_PX, Math.floor(WHOLE_TRAIN_PX / seats)));
  const save = useAction(
    (file: PlanExport["file"]) => download(addressOf("exportPlans", { ids: [plan.id], file })),
    { refresh: false },
  );
  const saveButton = (file: PlanExport["file"], text: string): ReactNode => (
    <Button icon={Download} onClick={() => save.run(file)}>
      {text}
    </Button>
  );
  return (
    <Screen
      title={
        <>
          Seat chart: {planSubject(plan)} <PlanBadges status={plan.status} />
        </>
      }
      about={`Plan ${plan.id}: ${plan.name}`}
      actions={
        <>
          <ButtonLink href={`/plans/${plan.id}`}>The plan</ButtonLink>
          <Button icon={Printer} onClick={() => print()}>
            Print
          </Button>
          {saveButton("seats", "CSV")}
          {saveButton("workbook", "Workbook")}
        </>
      }
    >
      <ErrorNotice error={save.error} />
      <Figures
        items={[
          {
            label: "Planned seats with a number",
            value: `${figure(seatsIn(blocks))} of ${figure(seatsIn(rides))}`,
            note: `in ${counted(coaches.length, "coach", "coaches")} with ${counted(seats, "seat")}`,
          },
          {
            label: "Blocks for each station pair",
            value: fixed(blocksPerTicket(blocks), 2),
            note: `${counted(blocks.length, "block")} of neighbouring seats`,
          },
          moved !== null && { label: "Seats moved", value: figure(moved), note: `against plan ${replaces}` },
        ]}
      />
      {unseated.length > 0 && (
        <Card
          title="Without a through seat"
          about="The plan counts these seats, but none is free for the whole way. The chart and its CSV file lack them."
          actions={saveButton("unseated", "This list")}
          className="border-warn!"
        >
          <UnseatedTable chart={chart} />
        </Card>
      )}
      <div className="grid items-start gap-4 lg:grid-cols-[minmax(0,1fr)_15rem] print:block">
        <Card
          title="Seats along the route"
          about="Each bar is a block of one station pair’s seats. Nobody changes seat on the way."
          className="break-inside-auto! print:block print:space-y-2"
          actions={
            fittingPx < SEAT_PX && (
              <OneOf
                label="Size"
                hideLabel
                value={size}
                options={[
                  ["train", "Compact"],
                  ["seats", "Seat by seat"],
                ]}
                onChange={(wanted) => setView({ size: wanted })}
              />
            )
          }
        >
          <Legend series={legendOf(bars)} />
          <SeatDrawing
            chart={chart}
            bars={bars}
            seatPx={size === "seats" ? Math.max(SEAT_PX, fittingPx) : fittingPx}
            chosen={chosen}
            onChoose={choose}
          />
        </Card>
        <TicketSeats chart={chart} chosen={chosen} onChoose={choose} />
      </div>
    </Screen>
  );
}

function UnseatedTable({ chart: { stops, rides, unseated } }: { chart: Chart }): ReactNode {
  return (
    <Table
      label="Station pairs without a through seat"
      rows={unseated}
      className="max-h-48"
      columns={[
        { header: "Station pair", cell: ({ ride }) => ticketName(stops, rides[ride]!) },
        { header: "Planned", kind: "figure", cell: ({ ride }) => figure(rides[ride]!.count) },
        { header: "Without a seat", kind: "figure", cell: ({ count }) => figure(count) },
        { header: "Because", cell: ({ cause }) => UNSEATED_CAUSES[cause] },
      ]}
    />
  );
}
