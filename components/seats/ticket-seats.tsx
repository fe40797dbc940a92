import type { ReactNode } from "react";
import { groupBy } from "@/lib/collections";
import { ticketName } from "@/lib/rail/network/line";
import { seatNumbers, UNSEATED_CAUSES } from "@/lib/rail/seating/seat-chart";
import { counted } from "@/lib/text";
import { TicketChoice } from "../trains/ticket-choice";
import { Card } from "../ui/card";
import { TextLink } from "../ui/text-link";
import type { Chart } from "./bars";

interface Props {
  chart: Chart;
  chosen: number | undefined;
  onChoose: (ride: number | undefined) => void;
}

/** One ticket's seats in words, which is also the keyboard's way through the chart. */
export function TicketSeats({ chart, chosen, onChoose }: Props): ReactNode {
  return (
    <Card
      title="A station pair’s seats"
      about="Click a bar, or choose a station pair."
      className="lg:sticky lg:top-2 print:hidden"
    >
      <div className="toolbar">
        <TicketChoice
          stops={chart.stops}
          tickets={chart.rides}
          value={chosen}
          onChange={onChoose}
          all="Any stop"
        />
      </div>
      <div aria-live="polite" className="flex flex-col gap-2 empty:hidden">
        {chosen !== undefined && <Seats chart={chart} ride={chosen} />}
      </div>
    </Card>
  );
}

function Seats({ chart, ride }: { chart: Chart; ride: number }): ReactNode {
  const { plan, stops, coaches, rides } = chart;
  const blocks = chart.blocks.filter((block) => block.ride === ride);
  const unseated = chart.unseated.find((entry) => entry.ride === ride);
  return (
    <>
      <p>
        {ticketName(stops, rides[ride]!)} has {counted(rides[ride]!.count, "planned seat")}
        {blocks.length > 0 && `, in ${counted(blocks.length, "block")}`}.
      </p>
      <dl className="grid grid-cols-[auto_1fr] gap-x-3 gap-y-0.5 tabular-nums empty:hidden">
        {[...groupBy(blocks, ({ coach }) => coach)].map(([coach, own]) => (
          <div key={coach} className="contents">
            <dt className="text-soft">Coach {coaches[coach]!.name}</dt>
            <dd>{own.map(seatNumbers).join(", ")}</dd>
          </div>
        ))}
      </dl>
      {unseated && (
        <p className="text-warn">
          {counted(unseated.count, "of them has", "of them have")} no number, since{" "}
          {UNSEATED_CAUSES[unseated.cause]}.
        </p>
      )}
      <TextLink href={`/plans/${plan.id}?ticket=${ride}`}>Why these seats?</TextLink>
    </>
  );
}
