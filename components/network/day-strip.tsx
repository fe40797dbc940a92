import clsx from "clsx";
import type { ReactNode } from "react";
import { largest } from "@/lib/collections";
import { weekdayName, weekdayOf } from "@/lib/service-date";
import type { OutputOf } from "../api/client";
import { Legend } from "../charts/chart-parts";
import { day, figure, shortDay } from "../format";
import { Card } from "../ui/card";
import { Scroller } from "../ui/table";
import { OUTCOMES } from "./outcomes";

const PARTS = OUTCOMES.filter(({ key }) => key !== "carried");

const MOST_WITH_FIGURES = 14;

interface Props {
  days: OutputOf<"getNetwork">["days"];
  chosen: string;
  onChoose: (date: string) => void;
}

/** A period's refusals by day. It also chooses the day that the diagram shows. */
export function DayStrip({ days, chosen, onChoose }: Props): ReactNode {
  const most = largest(days.map(({ refused }) => refused)) || 1;
  return (
    <Card className="gap-1 py-2">
      <Legend series={PARTS.toReversed()} />
      <Scroller label="Refused by day" className="flex p-0.5">
        {days.map((own) => (
          <button
            key={own.date}
            type="button"
            aria-pressed={own.date === chosen}
            title={`${day(own.date)}: ${figure(own.leftBehind)} left behind, and ${figure(own.couldMove)} could move`}
            onClick={() => onChoose(own.date)}
            className={clsx(
              "hover:bg-sunken flex min-w-4 flex-1 flex-col rounded py-0.5 whitespace-nowrap",
              own.date === chosen && "bg-tint inset-ring-accent inset-ring",
            )}
          >
            <span aria-hidden className="mx-auto flex h-10 w-4/5 max-w-12 flex-col justify-end">
              {own.departures === 0 && <span className="caption">–</span>}
              {PARTS.map(({ key, colour }) => (
                <span key={key} style={{ background: colour, height: `${(100 * own[key]) / most}%` }} />
              ))}
            </span>
            <span className="caption block">
              {days.length <= MOST_WITH_FIGURES
                ? `${weekdayName(weekdayOf(own.date))} ${Number(own.date.slice(8))}`
                : Number(own.date.slice(8))}
              <span className="text-ink block font-medium">
                {days.length <= MOST_WITH_FIGURES
                  ? figure(own.departures > 0 ? own.leftBehind : null)
                  : (own === days[0] || own.date.endsWith("-01")) && shortDay(own.date).split(" ")[1]}
              </span>
            </span>
          </button>
        ))}
      </Scroller>
    </Card>
  );
}
