import { ArrowLeftRight } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { counted } from "@/lib/text";
import { useQuery } from "../api/use-query";
import { Legend } from "../charts/chart-parts";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Loaded } from "../ui/loaded";
import { Picker } from "../ui/picker";
import type { TimedLine } from "./diagram-layout";
import { FULLNESS } from "./fullness";
import { SegmentTable } from "./segment-table";
import { TrainDiagram } from "./train-diagram";
import { periodName } from "./words";

interface Ends {
  start?: string;
  end?: string;
}

export function StretchCard({
  date,
  ends,
  onChange,
}: {
  date: string;
  ends: Ends;
  onChange: (ends: Ends) => void;
}): ReactNode {
  const query = useQuery("getStretch", { date, ...ends }, { keepPreviousData: true });
  const { start, end, stations = [], lines: all } = query.data ?? {};
  const timed = useMemo(
    () => (all ?? []).filter((line): line is TimedLine => line.departures !== null),
    [all],
  );
  return (
    <Card
      title={stations.length > 0 ? `${stations[0]!.name} to ${stations.at(-1)!.name}` : "Trains"}
      about={
        all?.length
          ? `${counted(all.length, "train")} that set out on ${periodName(date, date)}. Click one to open it.${all.some(({ days }) => days > 0) ? " A night train with +1 gets here on the next day, and is drawn at that time of day." : ""}`
          : undefined
      }
      actions={
        <div className="flex flex-wrap items-end gap-1">
          <Picker
            operation="listStations"
            label="From"
            hideLabel
            placeholder="From"
            className="w-44"
            chosen={start?.name}
            onChange={(id) => onChange({ start: id })}
          />
          <Button
            icon={ArrowLeftRight}
            label="Other direction"
            disabled={!start || !end}
            onClick={() => onChange({ start: end!.id, end: start!.id })}
          />
          <Picker
            operation="listStations"
            label="To"
            hideLabel
            placeholder="To"
            opensLeftwards
            className="w-44"
            chosen={end?.name}
            onChange={(id) => onChange({ start: start?.id, end: id })}
          />
        </div>
      }
    >
      <Loaded query={query}>
        {({ lines, ...stretch }) =>
          lines.length === 0 ? (
            <p className="text-soft py-10 text-center">
              No train runs{" "}
              {start && end ? `from ${start.name} to ${end.name}` : start ? `from ${start.name}` : "there"} on
              this day.
            </p>
          ) : (
            <>
              {timed.length > 0 && <TrainDiagram {...stretch} lines={timed} />}
              {timed.length < lines.length && (
                <SegmentTable {...stretch} lines={lines.filter(({ departures }) => !departures)} />
              )}
              <Legend series={FULLNESS.map(({ name, colour }) => ({ name, colour }))} />
            </>
          )
        }
      </Loaded>
    </Card>
  );
}
