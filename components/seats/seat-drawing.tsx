import clsx from "clsx";
import { useState, type MouseEvent, type ReactNode } from "react";
import { ticketName, type Stop } from "@/lib/rail/network/line";
import { seatNumbers } from "@/lib/rail/seating/seat-chart";
import { TipBox, type Tip } from "../charts/chart-parts";
import { labelledStops } from "../charts/labelled-stops";
import { figure, shortened } from "../format";
import { Scroller } from "../ui/table";
import type { Bar, Chart } from "./bars";
import { CoachBars } from "./coach-bars";

const MOST_STOP_LABELS = 44;
const LABEL_CHARACTERS = 18;
const FEW_STOPS = 7;
const SEAT_LABEL_PITCH_PX = 12;

interface Props {
  chart: Chart;
  bars: Map<number, Bar[]>;
  seatPx: number;
  chosen: number | undefined;
  onChoose: (ride: number | undefined) => void;
}

/** It is a table so that the stops stay in view on a screen, and head every page on paper. */
export function SeatDrawing({ chart, bars, seatPx, chosen, onChoose }: Props): ReactNode {
  const { stops, coaches } = chart;
  const [hover, setHover] = useState<{ bar: Bar; x: number; y: number }>();
  function barAt({ target }: MouseEvent): Bar | undefined {
    const { coach, bar } = (target as SVGElement).dataset;
    return bars.get(Number(coach))?.[Number(bar)];
  }
  return (
    <>
      <Scroller label="Seat chart" className="md:overflow-visible">
        <table
          aria-label="Seat chart"
          className="w-full max-md:min-w-[44rem] print:min-w-0 table-fixed border-separate border-spacing-0"
          onMouseMove={(event) => {
            const bar = barAt(event);
            setHover(bar && { bar, x: event.clientX, y: event.clientY });
          }}
          onMouseLeave={() => setHover(undefined)}
          onClick={(event) => onChoose(barAt(event)?.ride)}
        >
          <thead className="bg-card caption sticky top-0 z-10 print:static">
            <tr className="text-left align-bottom">
              <th scope="col" className="w-14 pb-1 font-medium">
                Coach
              </th>
              <th scope="col" className="w-9 pr-1.5 pb-1 text-right font-medium">
                Seat
              </th>
              <th scope="col" className="p-0 pr-10 font-normal">
                <StopLabels stops={stops} lit={hover?.bar} />
              </th>
            </tr>
          </thead>
          <tbody>
            {coaches.map((coach, index) => (
              <tr key={index} className="break-inside-avoid align-top *:border-line *:border-t *:py-1">
                <th scope="row" className="text-left font-semibold break-words">
                  {coach.name}
                </th>
                <td className="pr-1.5">
                  <SeatLabels seats={coach.seats} seatPx={seatPx} />
                </td>
                <td className="pr-10 pl-0">
                  <CoachBars
                    stops={stops}
                    coach={coach}
                    bars={bars.get(index)!}
                    seatPx={seatPx}
                    chosen={chosen}
                  />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      {hover && (
        <div
          className="pointer-events-none fixed z-20 w-max print:hidden"
          style={{
            left: hover.x,
            top: hover.y,
            translate: `${hover.x > innerWidth / 2 ? "calc(-100% - 12px)" : "12px"} ${hover.y > innerHeight - 140 ? "calc(-100% - 12px)" : "12px"}`,
          }}
        >
          <TipBox {...tipOf(chart, hover.bar)} />
        </div>
      )}
    </>
  );
}

function tipOf({ stops, coaches, rides }: Chart, bar: Bar): Tip {
  const stretch = `${stops[bar.from]!.name}–${stops[bar.to]!.name}`;
  return {
    title: { ticket: ticketName(stops, bar), pool: `Pool, ${stretch}`, blocked: `Blocked, ${stretch}` }[
      bar.kind
    ],
    lines: [
      { name: "Coach", value: coaches[bar.coach]!.name },
      { name: bar.count === 1 ? "Seat" : "Seats", value: seatNumbers(bar) },
      bar.ride !== undefined && {
        name: "Of its planned seats",
        value: `${figure(bar.count)} of ${figure(rides[bar.ride]!.count)}`,
      },
    ],
  };
}

/** The two stops of the bar under the pointer are `lit`. Chromium misprints turned SVG text in a repeated header, so this is plain text. */
function StopLabels({ stops, lit }: { stops: Stop[]; lit: Bar | undefined }): ReactNode {
  const labelled = labelledStops(stops.length, Math.ceil(stops.length / MOST_STOP_LABELS), []);
  const isUpright = stops.length > FEW_STOPS;
  return (
    <div className="flex items-end justify-between text-[11px] leading-none">
      {stops.map(({ name }, position) => (
        <div
          key={position}
          className={clsx(
            "flex w-0 flex-col gap-1 pt-1 whitespace-nowrap",
            isUpright || position > 0 ? "items-center" : "items-start",
            (position === lit?.from || position === lit?.to) && "text-accent [text-shadow:0_0_0.5px]",
          )}
        >
          {labelled.has(position) && (
            <span className={clsx(isUpright && "[writing-mode:vertical-rl]")}>
              {shortened(name, LABEL_CHARACTERS)}
            </span>
          )}
          <span className="border-edge h-1.5 border-l" />
        </div>
      ))}
    </div>
  );
}

function SeatLabels({ seats, seatPx }: { seats: number; seatPx: number }): ReactNode {
  const step =
    [5, 10, 20, 50, 100, 200, 500].find((each) => each * seatPx >= 2 * SEAT_LABEL_PITCH_PX) ?? 1000;
  const numbers = Array.from({ length: Math.floor(seats / step) }, (_, index) => (index + 1) * step);
  return (
    <svg aria-hidden className="fill-soft block w-full overflow-visible text-[10px]" height={seats * seatPx}>
      {[1, ...numbers].map((seat) => (
        <text
          key={seat}
          x="100%"
          y={Math.max(4, Math.min((seat - 0.5) * seatPx, seats * seatPx - 4))}
          textAnchor="end"
          dominantBaseline="central"
        >
          {seat}
        </text>
      ))}
    </svg>
  );
}
