import { CalendarRange, ChevronLeft, ChevronRight } from "lucide-react";
import { useState, type ReactNode } from "react";
import { z } from "zod";
import { ATTENTIONS, fleetSchema } from "@/lib/schemas/fleet";
import { addDays } from "@/lib/service-date";
import { counted } from "@/lib/text";
import { useJob } from "../api/use-job";
import { refreshAll, useQuery } from "../api/use-query";
import { useUrlState } from "../api/use-url-state";
import { Legend } from "../charts/chart-parts";
import { day, figure } from "../format";
import { RunForm } from "../runs/run-form";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { DialogButton } from "../ui/dialog";
import { DateInput, Select } from "../ui/field";
import { Pager, SearchBox } from "../ui/listing";
import { Loaded } from "../ui/loaded";
import { ErrorNotice, Notice } from "../ui/notice";
import { Progress } from "../ui/progress";
import { OneOf } from "../ui/toggles";
import { ATTENTION_LABELS, FleetGrid, LOAD_LEGEND } from "./fleet-grid";

const POLL_MS = 1500;
const VIEW = fleetSchema.extend({
  order: fleetSchema.shape.order.unwrap().default("risk"),
  running: z.boolean().default(true),
  atStations: z.boolean().default(true),
});

export function FleetCard(): ReactNode {
  const [view, setView] = useUrlState(VIEW);
  const [ticked, setTicked] = useState<number[]>([]);
  const query = useQuery("getFleet", view, {
    keepPreviousData: true,
    pollMs: (fleet) => (fleet.pending > 0 ? POLL_MS : 0),
  });
  const fleet = query.data;
  const isPending = Boolean(fleet?.pending);
  const job = useJob("refreshFleet", isPending && !query.isLoading ? view : null, {
    onDone: () => void refreshAll(),
  });

  const narrow = (changes: Partial<typeof view>): void => setView({ ...changes, page: undefined });

  const chosen = ticked.length > 0 ? ticked : (fleet?.trainIds ?? []);
  return (
    <Card
      title="Fleet"
      about="How full each train gets at its busiest, in percent. Over 100, some are refused."
      actions={
        <DialogButton
          variant="primary"
          needs="planner"
          icon={CalendarRange}
          text={`Plan ${counted(chosen.length, ticked.length > 0 ? "ticked train" : "train")}`}
          title={`Plan ${counted(chosen.length, "train")}`}
          disabled={chosen.length === 0}
        >
          {(close) => (
            <RunForm
              trains={
                ticked.length > 0 || view.attention || view.search ? { trainIds: chosen } : { search: "" }
              }
              from={fleet!.dates[0]!}
              to={fleet!.dates.at(-1)!}
              close={close}
            />
          )}
        </DialogButton>
      }
    >
      <Loaded query={{ ...query, isLoading: false }}>
        {({ dates, attention, matching, pending, idle, lastHistory, items, ...paging }) => (
          <>
            {lastHistory && attention["no-history"] === matching && (
              <Notice
                actions={
                  <Button onClick={() => narrow({ from: addDays(lastHistory, 1) })}>
                    Show the days after it
                  </Button>
                }
              >
                The latest history is from {day(lastHistory)}.
              </Notice>
            )}
            <div className="toolbar">
              <SearchBox
                label="Search trains"
                className="w-48"
                value={view.search}
                onChange={(search) => narrow({ search })}
              />
              <OneOf
                label="Needs attention"
                value={view.attention}
                onChange={(value) => narrow({ attention: value })}
                options={[
                  [undefined, `All ${figure(matching)}`],
                  ...ATTENTIONS.map(
                    (value) => [value, `${ATTENTION_LABELS[value]} ${figure(attention[value])}`] as const,
                  ),
                ]}
              />
              <Select
                label="Order"
                className="w-32"
                value={view.order}
                options={[
                  ["risk", "By risk"],
                  ["name", "By name"],
                ]}
                onChange={(order) => narrow({ order })}
              />
              <div className="ml-auto flex items-end gap-1">
                <Button
                  icon={ChevronLeft}
                  label="Earlier dates"
                  onClick={() => setView({ from: addDays(dates[0]!, -view.days) })}
                />
                <DateInput
                  label="First day"
                  value={view.from ?? dates[0]}
                  onChange={(from) => setView({ from })}
                />
                <Button
                  icon={ChevronRight}
                  label="Later dates"
                  onClick={() => setView({ from: addDays(dates[0]!, view.days) })}
                />
              </div>
            </div>
            <ErrorNotice error={job.error} />
            {pending > 0 && job.isRunning && (
              <Progress
                label={`Working out loads for ${counted(pending, "train")}`}
                share={job.state?.progress ?? 0}
                secondsLeft={job.state?.secondsLeft}
              />
            )}
            <Loaded query={query}>
              {() =>
                items.length === 0 ? (
                  <p className="text-soft py-6 text-center">No trains match.</p>
                ) : (
                  <FleetGrid dates={dates} trains={items} ticked={ticked} onTick={setTicked} />
                )
              }
            </Loaded>
            <div className="flex flex-wrap items-center justify-between gap-2">
              <div className="flex flex-wrap gap-x-4 gap-y-1">
                <Legend series={LOAD_LEGEND} />
                <p className="caption">
                  Solid underline: plan in force. Dotted: stale plan. Blank: does not run.
                </p>
              </div>
              {(idle > 0 || !view.running) && (
                <Button variant="quiet" onClick={() => narrow({ running: view.running ? false : undefined })}>
                  {view.running
                    ? `Show ${counted(idle, "train")} with no departure on these dates`
                    : "Hide the trains with no departure"}
                </Button>
              )}
              <Pager {...paging} onChange={(page) => setView({ page })} />
            </div>{" "}
          </>
        )}
      </Loaded>{" "}
    </Card>
  );
}
