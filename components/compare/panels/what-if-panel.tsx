import type { ReactNode } from "react";
import { MAX_SEATS } from "@/lib/rail/network/line";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import { useQuery } from "../../api/use-query";
import { moneyChange, percent, seatRange, signed } from "../../format";
import { classOf } from "../../trains/class-choice";
import { Button } from "../../ui/button";
import { NumberInput, Select } from "../../ui/field";
import { Loaded } from "../../ui/loaded";
import { Notice } from "../../ui/notice";
import { FocusChoice } from "../focus-choice";
import { scenarioOf, settingsFor } from "../view";
import type { PanelProps } from "./panel-props";

export function WhatIfPanel(props: PanelProps): ReactNode {
  const { train, view, setView, settings, change } = props;
  return (
    <>
      <div className="toolbar">
        <NumberInput
          label="Seats on every segment"
          className="w-40"
          max={MAX_SEATS}
          placeholder={seatRange(classOf(train, view.class).seats)}
          value={view.seats}
          onChange={(seats) => setView({ seats }, { newEntry: true })}
        />
        <NumberInput
          label="Demand (%)"
          max={10_000}
          step="any"
          scale={100}
          placeholder="100"
          value={settings.demandScale}
          onChange={(demandScale) => change({ demandScale })}
        />
        {(view.seats ?? settings.demandScale) !== undefined && (
          <Button onClick={() => change({ demandScale: undefined }, { seats: undefined })}>
            Back to stored figures
          </Button>
        )}
        <p className="caption pb-2">Nothing stored is changed. The scorecard shows the difference.</p>
      </div>
      <ExtraCoach {...props} />
    </>
  );
}

function ExtraCoach({ train, entries, focus, compared, view, setView }: PanelProps): ReactNode {
  const { stops } = train;
  const [from, to, seats] =
    view.coach && view.coach[1] < stops.length ? view.coach : [0, stops.length - 1, undefined];
  const rule = focus?.outcome?.rule ?? view.rules[0]!;
  const result = useQuery(
    "tryExtraCoach",
    seats && from < to
      ? {
          ...scenarioOf(view, train.id),
          settings: settingsFor(view, rule, compared),
          rule,
          coach: { from: stops[from]!.station, to: stops[to]!.station, seats },
        }
      : null,
    { keepPreviousData: true },
  );
  const positions = stops.map(({ name }, position) => [position, name] as const);
  return (
    <>
      <div className="toolbar">
        <NumberInput
          label="Seats in one more coach"
          className="w-40"
          min={1}
          max={MAX_SEATS}
          value={seats}
          onChange={(count) => setView({ coach: count ? [from, to, count] : undefined })}
        />
        {seats && (
          <>
            {focus?.outcome && (
              <FocusChoice entries={entries.filter(({ outcome }) => outcome)} {...{ focus, setView }} />
            )}
            <Select
              label="Coupled at"
              className="w-44"
              value={from}
              options={positions.slice(0, to)}
              onChange={(start) => setView({ coach: [start, to, seats] })}
            />
            <Select
              label="Taken off at"
              className="w-44"
              value={to}
              options={positions.slice(from + 1)}
              onChange={(end) => setView({ coach: [from, end, seats] })}
            />
          </>
        )}
      </div>
      {seats && (
        <Loaded query={result}>
          {({ passengers, seatSegments, revenue }) => (
            <Notice>
              Under {RULE_LABELS[rule].name}, the coach would change passengers by <b>{signed(passengers)}</b>
              {revenue !== null && (
                <>
                  {" "}
                  and revenue by <b>{moneyChange(revenue, "0")}</b>
                </>
              )}
              . It would be {percent(seatSegments / (seats * (to - from)), 0)} full.
            </Notice>
          )}
        </Loaded>
      )}
    </>
  );
}
