import clsx from "clsx";
import { Pause, Play } from "lucide-react";
import { useEffect, useEffectEvent, useMemo, useState, type ReactNode } from "react";
import { indexesWhere, sum } from "@/lib/collections";
import { curvesOnStops } from "@/lib/demand/bookings/trip-curves";
import { firstComeRun, type FirstComeRun } from "@/lib/demand/sales/first-come";
import type { Filling } from "@/lib/rail/allocate/allocation";
import { timelineOf } from "@/lib/rail/explain/timeline";
import { segmentName, ticketName } from "@/lib/rail/network/line";
import { segmentLoads } from "@/lib/rail/network/tickets";
import { FIRST_COME_NAME } from "@/lib/rail/policy/selling";
import { counted, listed, listedFew } from "@/lib/text";
import { useQuery } from "../api/use-query";
import { LineDiagram } from "../charts/line-diagram";
import { Loading } from "../ui/loaded";
import { figure, percent } from "../format";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Empty } from "../ui/empty";
import { Checkbox } from "../ui/field";
import { FIRST_COME_COLOUR, type PartProps } from "./entries";
import { FocusChoice } from "./focus-choice";

const PLAY_STEP = 0.01;
const FRAME_MS = 70;
const NAMED_TICKETS = 3;

/** First come's time runs in days before departure, and a rule's from 0 to 100%. */
type Eating = Omit<FirstComeRun, "daysAt"> & Partial<Pick<FirstComeRun, "daysAt">>;

export function Timeline(props: PartProps): ReactNode {
  const { compared, focus, view } = props;
  const [isFirstComeShown, setFirstComeShown] = useState(false);
  const curves = useQuery(
    "getPolicy",
    isFirstComeShown ? { trainId: compared.trainId, class: view.class } : null,
  ).data;
  const run = useMemo((): Eating | undefined => {
    if (isFirstComeShown)
      return (
        curves &&
        firstComeRun(compared, curvesOnStops(compared.stops, curves.tripCurves, curves.bookingCurve.source))
      );
    const amountsAt = focus.outcome && timelineOf(compared, focus.outcome);
    return amountsAt ? { ...focus.outcome!, amountsAt } : undefined;
  }, [compared, focus, curves, isFirstComeShown]);
  const shown = useMemo(
    () => (isFirstComeShown ? { ...focus, name: FIRST_COME_NAME, colour: FIRST_COME_COLOUR } : focus),
    [focus, isFirstComeShown],
  );

  return (
    <Card
      title="How the seats fill"
      about={
        isFirstComeShown
          ? "Long trips book early, so the short ones find the train full."
          : "All station pairs take seats together. When a segment is full, those that cross it stop."
      }
      actions={
        <>
          <Checkbox
            label="Show first come"
            checked={isFirstComeShown}
            onChange={({ target }) => setFirstComeShown(target.checked)}
          />
          {!isFirstComeShown && <FocusChoice {...props} />}
        </>
      }
    >
      {run ? (
        <Scrubber {...props} focus={shown} run={run} />
      ) : isFirstComeShown ? (
        <Loading />
      ) : (
        <Empty title={`${focus.name} has no timeline`}>
          {" "}
          Only the fair rules fill the train step by step.{" "}
        </Empty>
      )}{" "}
    </Card>
  );
}

function Scrubber({ compared, focus, view, setView, run }: PartProps & { run: Eating }): ReactNode {
  const { amountsAt, daysAt } = run;
  const timeLabel = (at: number): string => (daysAt ? counted(daysAt(at), "day") : percent(at));
  const { stops, tickets, seats, claims, limits } = compared;
  // While it moves, the time stays here: the URL would draw the whole screen again.
  const [moving, setMoving] = useState<{ time: number; isPlaying: boolean }>();
  const time = moving?.time ?? view.time;
  function settle(at: number): void {
    setMoving(undefined);
    setView({ time: at === 1 ? undefined : at });
  }
  const advance = useEffectEvent(() =>
    time + PLAY_STEP >= 1 ? settle(1) : setMoving({ time: time + PLAY_STEP, isPlaying: true }),
  );
  const isPlaying = moving?.isPlaying ?? false;
  useEffect(() => {
    if (!isPlaying) return;
    const frames = setInterval(advance, FRAME_MS);
    return () => clearInterval(frames);
  }, [isPlaying]);

  const amounts = useMemo(() => amountsAt(time), [amountsAt, time]);
  const loadings = useMemo(
    () => [{ ...focus, loads: segmentLoads(seats.length, tickets, amounts) }],
    [focus, seats, tickets, amounts],
  );
  const met = indexesWhere(claims, (claim, ticket) => claim > 0 && amounts[ticket]! >= claim - 1e-9).length;
  const cutShort = ({ stopped }: Filling): number[] =>
    stopped
      .filter((ticket) => run.exact[ticket]! < claims[ticket]! - 1e-9)
      .sort((a, b) => claims[b]! - claims[a]!);
  const stoppedSoFar = sum(
    run.fillings.filter((filling) => filling.time <= time).map((filling) => cutShort(filling).length),
  );
  function describe(filling: Filling): ReactNode {
    const short = cutShort(filling);
    const names = short.map((ticket) => ticketName(stops, tickets[ticket]!));
    return (
      <>
        <b className="font-medium">
          {listed([
            ...filling.segments.map((segment) => segmentName(stops, segment)),
            ...filling.caps.map((cap) => limits.caps[cap]!.name),
          ])}
          : full.
        </b>{" "}
        <span className="caption block">
          {short.length === 0
            ? "No station pair is cut short."
            : `Stops ${listedFew(names, NAMED_TICKETS, "other station pair")}.`}
        </span>
      </>
    );
  }

  return (
    <div className="grid gap-4 lg:grid-cols-[1fr_20rem]">
      <div className="stack gap-2">
        <div className="flex items-center gap-3">
          <Button
            variant="plain"
            icon={isPlaying ? Pause : Play}
            label={isPlaying ? "Pause" : "Play"}
            onClick={() =>
              isPlaying ? settle(time) : setMoving({ time: time === 1 ? 0 : time, isPlaying: true })
            }
          />
          <input
            type="range"
            aria-label="Time"
            aria-valuetext={timeLabel(time)}
            className="min-w-0 flex-1"
            min={0}
            max={1}
            step={0.005}
            value={time}
            onChange={({ target }) => setMoving({ time: target.valueAsNumber, isPlaying: false })}
            onPointerUp={() => settle(time)}
            onKeyUp={() => moving && settle(time)}
            onBlur={() => moving && !isPlaying && settle(time)}
          />
          <span className="figure w-16">{timeLabel(time)}</span>
        </div>
        <p className="tabular-nums">
          {figure(sum(amounts), 1)} passengers seated, before rounding · {counted(met, "station pair")} served
          in full · {figure(stoppedSoFar)} stopped short
        </p>
        <LineDiagram planning={compared} loadings={loadings} focus={loadings[0]!} isFilled height={270} />
      </div>
      <ol
        aria-label="Segments in the order that they fill"
        className="flex max-h-96 flex-col gap-1 overflow-y-auto p-0.5"
      >
        {run.fillings.map((filling, step) => (
          <li key={step}>
            <button
              type="button"
              onClick={() => settle(filling.time)}
              className={clsx(
                "hover:bg-tint flex w-full gap-2 rounded-md p-2 text-left",
                filling.time <= time ? "bg-sunken" : "text-soft",
              )}
            >
              <span className="figure w-14 shrink-0">{timeLabel(filling.time)}</span>
              <span>{describe(filling)}</span>
            </button>
          </li>
        ))}
        {run.fillings.length === 0 && <li className="text-soft">No segment runs out of seats.</li>}
      </ol>
    </div>
  );
}
