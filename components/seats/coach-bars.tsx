import { memo, type ReactNode } from "react";
import type { Coach } from "@/lib/rail/network/coaches";
import { pairName, ticketName, type Stop } from "@/lib/rail/network/line";
import { seatNumbers } from "@/lib/rail/seating/seat-chart";
import type { Bar } from "./bars";

const LABEL_HEIGHT_PX = 11;
/** A dotted line leads down from each stop, unless there are more than this. */
const MOST_GUIDES = 60;
/** Of the drawing's width, on paper, where it is narrowest. */
const CHARACTER_SHARE = 0.009;

const across = (stops: readonly Stop[], segments: number): string =>
  `${(100 * segments) / (stops.length - 1)}%`;

/** The longest that fits. */
function labelOf(stops: readonly Stop[], bar: Bar): string | undefined {
  const numbers = seatNumbers(bar);
  const [origin, destination] = [stops[bar.from]!.code, stops[bar.to]!.code];
  const room = (bar.to - bar.from) / (stops.length - 1) / CHARACTER_SHARE;
  // A Chinese character is about as wide as two letters.
  const fits = (text: string): boolean => text.replace(/[\u2e80-\uffff]/g, "xx").length < room;
  return [
    `${ticketName(stops, bar)} · ${numbers}`,
    `${pairName(stops, bar)} · ${numbers}`,
    origin && destination ? `${origin} → ${destination} · ${numbers}` : numbers,
    numbers,
  ].find(fits);
}

interface Props {
  stops: Stop[];
  coach: Coach;
  bars: Bar[];
  seatPx: number;
  /** The ride that stands out, if one does. */
  chosen: number | undefined;
}

/** One coach: seats down and stops across. Each bar carries its index, so that one listener serves them all. */
export const CoachBars = memo(function CoachBars({ stops, coach, bars, seatPx, chosen }: Props): ReactNode {
  const box = ({
    from,
    to,
    first,
    count,
  }: Bar): Record<"x" | "width", string> & Record<"y" | "height", number> => ({
    x: across(stops, from),
    width: across(stops, to - from),
    y: (first - 1) * seatPx,
    height: count * seatPx,
  });
  const isDimmed = ({ kind, ride }: Bar): boolean =>
    kind === "ticket" && chosen !== undefined && ride !== chosen;
  return (
    <svg
      role="img"
      aria-label={`Seats of coach ${coach.name}`}
      className="block w-full overflow-visible"
      height={coach.seats * seatPx}
    >
      {[
        [0, coach.from],
        [coach.to, stops.length - 1],
      ].map(
        ([from, to], side) =>
          to! - from! > 0.12 * (stops.length - 1) && (
            <text
              key={side}
              x={across(stops, (from! + to!) / 2)}
              y="50%"
              textAnchor="middle"
              dominantBaseline="central"
              className="fill-soft text-[11px]"
            >
              Not on the train
            </text>
          ),
      )}
      {bars.map((bar, index) => (
        <rect
          key={index}
          {...box(bar)}
          data-coach={bar.coach}
          data-bar={index}
          data-ride={bar.ride}
          fill={bar.colour}
          fillOpacity={isDimmed(bar) ? 0.45 : 1}
          stroke={bar.kind === "pool" ? "none" : "var(--card)"}
          strokeWidth={Math.min(1, seatPx / 3)}
          shapeRendering={bar.kind === "pool" ? "crispEdges" : undefined}
          className={bar.kind === "ticket" ? "cursor-pointer hover:brightness-90" : undefined}
        />
      ))}
      <g className="pointer-events-none">
        {stops.length <= MOST_GUIDES &&
          stops.slice(coach.from + 1, coach.to).map((_, step) => {
            const x = across(stops, coach.from + 1 + step);
            return (
              <line
                key={step}
                x1={x}
                x2={x}
                y2="100%"
                stroke="var(--ink)"
                strokeOpacity={0.12}
                strokeDasharray="1 3"
              />
            );
          })}
        {bars.map((bar, index) => {
          const label = bar.kind === "ticket" && bar.count * seatPx >= LABEL_HEIGHT_PX && labelOf(stops, bar);
          return (
            label && (
              <text
                key={index}
                x={across(stops, bar.from)}
                dx={3}
                y={(bar.first - 1 + bar.count / 2) * seatPx}
                dominantBaseline="central"
                className={isDimmed(bar) ? "fill-ink text-[10px]" : "fill-[#1a212b] text-[10px]"}
              >
                {label}
              </text>
            )
          );
        })}
        {bars.map(
          (bar, index) =>
            chosen !== undefined &&
            bar.ride === chosen && (
              <rect key={index} {...box(bar)} fill="none" stroke="var(--ink)" strokeWidth={1.5} />
            ),
        )}
      </g>
    </svg>
  );
});
