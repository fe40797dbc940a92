import { useRouter } from "next/navigation";
import { useMemo, useState, type MouseEvent, type ReactNode } from "react";
import { DAY_MINUTES } from "@/lib/rail/network/stop-times";
import { trainAndClass } from "@/lib/text";
import type { OutputOf } from "../api/client";
import { TipBox } from "../charts/chart-parts";
import { figure, percent, shortened } from "../format";
import { addressOnDate } from "../today/departure-address";
import { Scroller } from "../ui/table";
import { layoutOf, MARGIN, namedLines, WIDTH, type TimedLine } from "./diagram-layout";
import { fullestOf, fullnessOf, shareOf } from "./fullness";
import { timeOfDay } from "./words";

interface Props extends Pick<OutputOf<"getStretch">, "date" | "stations"> {
  lines: TimedLine[];
}

/** Time across and stations down, with a line for each train. */
export function TrainDiagram({ date, stations, lines }: Props): ReactNode {
  const router = useRouter();
  const [active, setActive] = useState<{ line: TimedLine; segment: number }>();
  const { layout, emptiestFirst, named } = useMemo(() => {
    const sorted = lines.toSorted((a, b) => shareOf(fullestOf(a.segments)) - shareOf(fullestOf(b.segments)));
    const own = layoutOf(
      stations.map(({ position }) => position),
      lines,
    );
    return { layout: own, emptiestFirst: sorted, named: namedLines(sorted.toReversed(), own) };
  }, [stations, lines]);
  const { height, x, ys, hours, labelledHours } = layout;
  const [top, bottom] = [ys[0]!, ys.at(-1)!];
  const endsOf = (line: TimedLine, segment: number): Record<"x1" | "y1" | "x2" | "y2", number> => ({
    x1: x(line.departures[segment]!),
    y1: ys[line.stations[segment]!]!,
    x2: x(line.arrivals[segment + 1]!),
    y2: ys[line.stations[segment + 1]!]!,
  });
  const addressOf = ({ trainId }: TimedLine, className: string): string =>
    addressOnDate({ trainId, className, date });
  function open(event: MouseEvent, line: TimedLine): void {
    if (event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    router.push(
      addressOf(
        line,
        (active?.line === line ? line.segments[active.segment]! : fullestOf(line.segments)).class,
      ),
    );
  }
  const shown = active && lines.includes(active.line) ? active : undefined;
  const at = shown && endsOf(shown.line, shown.segment);

  return (
    <Scroller label="Diagram of trains">
      <div className="relative min-w-4xl print:min-w-0">
        <svg
          viewBox={`0 0 ${WIDTH} ${height}`}
          className="w-full text-[11px]"
          role="group"
          aria-label="Trains by time and station"
        >
          <g stroke="var(--line)">
            {hours.map((minutes) => (
              <line
                key={minutes}
                x1={x(minutes)}
                x2={x(minutes)}
                y1={top}
                y2={bottom}
                stroke={minutes % DAY_MINUTES === 0 ? "var(--edge)" : undefined}
              />
            ))}
            {ys.map((y, place) => (
              <line key={place} x1={MARGIN.left} x2={WIDTH - MARGIN.right} y1={y} y2={y} />
            ))}
          </g>
          <g fill="var(--soft)">
            {labelledHours.map((minutes) => (
              <text key={minutes} x={x(minutes)} y={bottom + 18} textAnchor="middle">
                {timeOfDay(minutes)}
              </text>
            ))}
            {stations.map(({ id, name }, place) => (
              <text key={id} x={MARGIN.left - 8} y={ys[place]} dy="0.32em" textAnchor="end" fill="var(--ink)">
                {shortened(name, 19)}
              </text>
            ))}
          </g>
          {emptiestFirst.map((line) => {
            const fullest = fullestOf(line.segments);
            const start = endsOf(line, 0);
            return (
              <a
                key={line.trainId}
                href={addressOf(line, fullest.class)}
                aria-label={`${line.train}, ${timeOfDay(line.departures[0]!)}, up to ${percent(shareOf(fullest), 0)} full`}
                className="outline-none"
                style={{ opacity: shown && shown.line !== line ? 0.25 : 1 }}
                onClick={(event) => open(event, line)}
                onFocus={() =>
                  setActive((now) =>
                    now?.line === line ? now : { line, segment: line.segments.indexOf(fullest) },
                  )
                }
                onBlur={() => setActive(undefined)}
                onPointerLeave={() => setActive(undefined)}
              >
                {line.segments.map((segment, place) => {
                  const [ends, { colour, width }] = [endsOf(line, place), fullnessOf(segment)];
                  return (
                    <g
                      key={place}
                      strokeLinecap="round"
                      onPointerEnter={() => setActive({ line, segment: place })}
                    >
                      {place > 0 && (
                        <line {...ends} x2={x(line.arrivals[place]!)} y2={ends.y1} stroke="var(--soft)" />
                      )}
                      <line {...ends} style={{ stroke: colour }} strokeWidth={width} />
                      <line {...ends} stroke="transparent" strokeWidth={10} />
                    </g>
                  );
                })}
                {named.has(line) && (
                  <text
                    transform={`translate(${start.x1 + 2} ${start.y1 - 5}) rotate(-55)`}
                    fill="var(--ink)"
                    stroke="var(--card)"
                    strokeWidth={3}
                    paintOrder="stroke"
                    className="text-[10px]"
                  >
                    {shortened(line.train.replace(/ \(.*\)$/, ""), 14)}
                    {line.days > 0 && ` +${line.days}`}
                  </text>
                )}
              </a>
            );
          })}
        </svg>
        {shown && at && (
          <div
            className="pointer-events-none absolute print:hidden"
            style={{
              [at.x1 < WIDTH / 2 ? "left" : "right"]:
                `${(100 * (at.x1 < WIDTH / 2 ? at.x2 + 14 : WIDTH - at.x1 + 14)) / WIDTH}%`,
              top: `min(${(100 * at.y1) / height}%, 100% - 7.5rem)`,
            }}
          >
            <SegmentTip {...shown} stations={stations} />
          </div>
        )}
      </div>
    </Scroller>
  );
}

function SegmentTip({
  line,
  segment,
  stations,
}: Pick<Props, "stations"> & { line: TimedLine; segment: number }): ReactNode {
  const own = line.segments[segment]!;
  const nameAt = (call: number): string => stations[line.stations[call]!]!.name;
  return (
    <TipBox
      title={trainAndClass(line.train, own.class)}
      lines={[
        {
          name: `Leaves ${nameAt(segment)}`,
          value: timeOfDay(line.departures[segment]! + line.days * DAY_MINUTES),
        },
        {
          name: `Reaches ${nameAt(segment + 1)}`,
          value: timeOfDay(line.arrivals[segment + 1]! + line.days * DAY_MINUTES),
        },
        {
          name: "Seats taken",
          value: `${figure(own.carried)} of ${figure(own.seats)}`,
          colour: fullnessOf(own).colour,
        },
        own.refused > 0 && { name: "Refused who would ride here", value: figure(own.refused) },
      ]}
    />
  );
}
