import { Pencil } from "lucide-react";
import type { ReactNode } from "react";
import { toQuery } from "@/lib/api/query-string";
import { termsOf } from "@/lib/schemas/plan-settings";
import { addDays, WEEKDAYS } from "@/lib/service-date";
import { today } from "../operator-clock";
import { classOf, type Train } from "../trains/class-choice";
import { ButtonLink } from "../ui/button";
import { Card } from "../ui/card";
import { DateInput, Select } from "../ui/field";
import { OneOf, SomeOf, WEEKDAY_OPTIONS } from "../ui/toggles";
import type { Compared, Entry } from "./entries";
import { CurrentQuotasPanel } from "./panels/current-quotas-panel";
import { describeLimits } from "./panels/describe-settings";
import { LimitsPanel } from "./panels/limits-panel";
import { panelProps } from "./panels/panel-props";
import { PolicyPanel } from "./panels/policy-panel";
import { RuleSettingsPanel } from "./panels/rule-settings-panel";
import { WhatIfPanel } from "./panels/what-if-panel";
import { RuleChoice } from "./rule-choice";
import type { SetView, View } from "./view";

interface Props {
  train: Train;
  compared: Compared | undefined;
  entries: Entry[];
  focus: Entry | undefined;
  view: View;
  setView: SetView;
}

const PANELS = {
  rules: RuleSettingsPanel,
  policy: PolicyPanel,
  limits: LimitsPanel,
  "what-if": WhatIfPanel,
  current: CurrentQuotasPanel,
};

export function Controls(given: Props): ReactNode {
  const { train, view, setView } = given;
  const Panel = view.panel && PANELS[view.panel];
  const withCount = (text: string, count: number): string => (count > 0 ? `${text} (${count})` : text);
  const whatIfs = [view.seats, view.settings.demandScale].filter((value) => value !== undefined).length;
  return (
    <Card className="gap-2! py-2! print:hidden">
      <div className="toolbar">
        <DemandChoice {...given} />
        <ButtonLink variant="quiet" icon={Pencil} className="ml-auto" href={`/trains/${train.id}`}>
          Edit train
        </ButtonLink>
      </div>
      <div className="toolbar justify-between">
        <RuleChoice entries={given.entries} view={view} setView={setView} />
        <OneOf
          label="Adjust"
          hideLabel
          value={view.panel}
          onChange={(panel) => setView({ panel: panel === view.panel ? undefined : panel, adjust: true })}
          options={[
            ["rules", "Rule settings"],
            ["policy", withCount("Sales policy", Object.keys(termsOf(view.settings).selling).length)],
            [
              "limits",
              withCount(
                "Limits",
                describeLimits(train.stops, given.compared?.settings ?? view.settings).length,
              ),
            ],
            ["what-if", withCount("What if", whatIfs)],
            ["current", "Current quotas"],
          ]}
        />
      </div>
      {Panel && (
        <div className="stack border-line border-t pt-3">
          <Panel {...panelProps(given)} />
        </div>
      )}
    </Card>
  );
}

function DemandChoice({ train, compared, view, setView }: Props): ReactNode {
  const { first, last, hasUndated } = classOf(train, view.class).history;
  const kind = view.demand ?? compared?.source.demand ?? "mean";
  const noPeriod = { from: undefined, to: undefined, weekdays: undefined };
  const isComing = view.date !== undefined && view.date > (last ?? "");
  const pastDate = (isComing ? undefined : view.date) ?? last ?? undefined;
  const comingDate = isComing ? view.date : last ? addDays(last, 1) : today();
  const needsDate = kind === "day" || kind === "forecast";
  const kinds = [
    ...(last || kind !== "undated"
      ? ([
          ["mean", "Mean of a period"],
          ["day", "One date"],
        ] as const)
      : []),
    ["forecast", "Forecast"] as const,
    ...(hasUndated ? ([["undated", "Figures with no date"]] as const) : []),
  ];
  function chooseDate(date: string | undefined): void {
    // A coming date has no figures of its own, and gets the forecast unless a mean was asked for.
    const isForecast =
      date &&
      last &&
      date > last &&
      (kind === "day" || (kind === "mean" && !view.demand && !(view.from ?? view.to ?? view.weekdays)));
    setView({ date, demand: isForecast ? "forecast" : needsDate && !date ? undefined : kind });
  }
  return (
    <>
      <Select
        label="Demand"
        className="w-44"
        value={kind}
        options={kinds}
        onChange={(demand) =>
          setView({
            demand,
            ...noPeriod,
            date: demand === "day" ? pastDate : demand === "forecast" ? comingDate : undefined,
          })
        }
      />
      {kind === "mean" && (
        <>
          <DateInput
            label="First day"
            value={view.from ?? first ?? undefined}
            onChange={(from) => setView({ from })}
          />
          <DateInput
            label="Last day"
            value={view.to ?? last ?? undefined}
            onChange={(to) => setView({ to })}
          />
          <SomeOf
            label="Weekdays"
            options={WEEKDAY_OPTIONS}
            value={view.weekdays ?? WEEKDAYS}
            onChange={(weekdays) =>
              setView({ weekdays: weekdays.length === WEEKDAYS.length ? undefined : weekdays })
            }
          />
        </>
      )}
      <DateInput
        label={needsDate ? "Date" : "For one date (optional)"}
        value={view.date}
        onChange={chooseDate}
      />
      {kind === "forecast" && (
        <ButtonLink
          variant="quiet"
          href={`/trains/${train.id}${toQuery({ tab: "forecast", class: view.class, from: view.date })}`}
        >
          See or adjust the forecast
        </ButtonLink>
      )}
    </>
  );
}
