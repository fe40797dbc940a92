import clsx from "clsx";
import type { ReactNode } from "react";
import { largest } from "@/lib/collections";
import { weekdayName, weekdayOf } from "@/lib/service-date";
import type { OutputOf } from "../api/client";
import { Legend } from "../charts/chart-parts";
import { day, figure } from "../format";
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
      <Scroller label="Refused by day" className="flex gap-0.5 p-0.5">
        {days.map((own) => (
          <button
            key={own.date}
            type="button"
            aria-pressed={own.date === chosen}
            title={`${day(own.date)}: ${figure(own.leftBehind)} left behind, and ${figure(own.couldMove)} could move`}
            onClick={() => onChoose(own.date)}
            className={clsx(
              "hover:bg-sunken min-w-8 flex-1 rounded px-1 py-0.5",
              own.date === chosen && "bg-tint inset-ring-accent inset-ring",
            )}
          >
            <span aria-hidden className="mx-auto flex h-10 max-w-12 flex-col justify-end">
              {PARTS.map(({ key, colour }) => (
                <span key={key} style={{ background: colour, height: `${(100 * own[key]) / most}%` }} />
              ))}
            </span>
            <span className="caption block">
              {weekdayName(weekdayOf(own.date))} {Number(own.date.slice(8))}
              {days.length <= MOST_WITH_FIGURES && (
                <span className="text-ink font-medium">: {figure(own.leftBehind)}</span>
              )}
            </span>
          </button>
        ))}
      </Scroller>
    </Card>
  );
}
