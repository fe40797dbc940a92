import { ArrowUp, Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { BALANCED_DEFAULTS, FAIR_RULE_IDS, RULE_IDS, type RuleId } from "@/lib/claims/rules/registry";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import type { PlanSettings } from "@/lib/schemas/plan-settings";
import { Swatch } from "../../charts/chart-parts";
import { Button } from "../../ui/button";
import { NumberInput, Select, SettledInput } from "../../ui/field";
import { COLOURS } from "../entries";
import { GroupButton } from "./group-fields";
import { OwnRuleEditor } from "./own-rule-editor";
import type { PanelProps } from "./panel-props";

const EDITORS: [RuleId, (props: PanelProps) => ReactNode][] = [
  ["weighted", Weights],
  ["long-first", Tiers],
  ["balanced", Balance],
  ["eating", OwnRuleEditor],
];

export function RuleSettingsPanel(props: PanelProps): ReactNode {
  const { train, settings, change, view } = props;
  const hasKm = train.stops.every(({ km }) => km !== null);
  // A rule whose settings change joins the comparison, so that the change shows.
  const showing = (rule: RuleId) => (changes: PlanSettings) =>
    change(changes, { focus: rule, rules: RULE_IDS.filter((id) => id === rule || view.rules.includes(id)) });
  return (
    <div className="grid items-start gap-x-6 gap-y-4 md:grid-cols-[10rem_1fr]">
      <h3 className="font-medium">Fares</h3>
      <SettledInput
        label="Fare per km"
        className="[&_input]:w-32"
        inputMode="decimal"
        pattern="\d{1,10}(\.\d{1,4})?"
        title="An amount such as 0.12"
        disabled={!hasKm && !settings.farePerKm}
        hint={
          hasKm
            ? "Prices the station pairs that have no fare of their own."
            : "This needs the distance of every stop. Edit the route to give them, or import fares."
        }
        value={settings.farePerKm}
        onChange={(farePerKm) => change({ farePerKm })}
      />
      {EDITORS.map(([rule, Editor]) => (
        <div
          key={rule}
          role="group"
          aria-label={RULE_LABELS[rule].name}
          className="border-line col-span-full grid grid-cols-subgrid gap-y-2 border-t pt-3"
        >
          <h3 className="flex items-center gap-2 self-start font-medium">
            <Swatch colour={COLOURS[rule]} />
            {RULE_LABELS[rule].name}
          </h3>
          <div className="stack items-start gap-2">
            <Editor {...props} change={showing(rule)} />
          </div>
        </div>
      ))}
    </div>
  );
}

function Weights({ train, settings: { weightBy, weights = [] }, change }: PanelProps): ReactNode {
  const basis =
    weightBy ??
    (weights.length > 0 ? "own" : train.stops.every(({ km }) => km !== null) ? "distance" : "segments");
  return (
    <>
      <Select
        label="Weigh station pairs by"
        className="w-44"
        value={basis}
        options={[
          ["distance", "Distance"],
          ["segments", "Segments crossed"],
          ["fare", "Fare"],
          ["own", "My own weights"],
        ]}
        onChange={(chosen) =>
          change({
            weightBy: chosen,
            ...(chosen === "own" && weights.length === 0 && { weights: [{ tickets: {}, weight: 2 }] }),
          })
        }
      />
      {basis === "own" && (
        <>
          {weights.map((entry, index) => (
            <div key={index} className="toolbar">
              <GroupButton
                stops={train.stops}
                value={entry.tickets}
                onChange={(tickets) => change({ weights: weights.with(index, { ...entry, tickets }) })}
              />
              <NumberInput
                label={`Weight ${index + 1}`}
                hideLabel
                className="w-20"
                max={1e6}
                step={0.001}
                value={entry.weight}
                onChange={(weight = 1) => change({ weights: weights.with(index, { ...entry, weight }) })}
              />
              <Button
                icon={X}
                label={`Remove weight ${index + 1}`}
                onClick={() => change({ weights: weights.toSpliced(index, 1) })}
              />
            </div>
          ))}
          <AddGroup
            text="Add a weight"
            note="A station pair takes the first weight that fits, or else 1."
            onClick={() => change({ weights: [...weights, { tickets: {}, weight: 1 }] })}
          />
        </>
      )}
    </>
  );
}

function Tiers({ train, settings: { tierBy, tiers = [] }, change }: PanelProps): ReactNode {
  const basis = tierBy ?? (tiers.length > 0 ? "own" : "segments");
  return (
    <>
      <Select
        label="Serve first by"
        className="w-44"
        value={basis}
        options={[
          ["segments", "Segments crossed"],
          ["distance", "Distance"],
          ["own", "My own tiers"],
        ]}
        onChange={(chosen) =>
          change({ tierBy: chosen, ...(chosen === "own" && tiers.length === 0 && { tiers: [{}] }) })
        }
      />
      {basis === "own" && (
        <>
          {tiers.map((tier, index) => (
            <div key={index} className="toolbar items-center">
              Tier {index + 1}
              <GroupButton
                stops={train.stops}
                value={tier}
                onChange={(group) => change({ tiers: tiers.with(index, group) })}
              />
              <Button
                icon={ArrowUp}
                label={`Move tier ${index + 1} up`}
                disabled={index === 0}
                onClick={() => change({ tiers: tiers.with(index, tiers[index - 1]!).with(index - 1, tier) })}
              />
              <Button
                icon={X}
                label={`Remove tier ${index + 1}`}
                onClick={() => change({ tiers: tiers.toSpliced(index, 1) })}
              />
            </div>
          ))}
          <AddGroup
            text="Add a tier"
            note="Station pairs in no tier come last."
            onClick={() => change({ tiers: [...tiers, {}] })}
          />
        </>
      )}
    </>
  );
}

function AddGroup({ text, note, onClick }: { text: string; note: string; onClick: () => void }): ReactNode {
  return (
    <div className="toolbar items-center">
      <Button icon={Plus} onClick={onClick}>
        {text}
      </Button>
      <span className="caption">{note}</span>
    </div>
  );
}

function Balance({ settings, change }: PanelProps): ReactNode {
  return (
    <div className="toolbar">
      <NumberInput
        label="Each station pair keeps (%)"
        className="w-44"
        max={100}
        step="any"
        scale={100}
        value={settings.balancedShare ?? BALANCED_DEFAULTS.share}
        onChange={(balancedShare) => change({ balancedShare })}
      />
      <FairRuleChoice settings={settings} change={change} />
    </div>
  );
}

export function FairRuleChoice({ settings, change }: Pick<PanelProps, "settings" | "change">): ReactNode {
  const rules = FAIR_RULE_IDS.filter((rule) => rule !== "eating" || settings.ownRule);
  return (
    <Select
      label="of its quota under"
      className="w-44"
      value={settings.balancedRule ?? BALANCED_DEFAULTS.rule}
      options={rules.map((rule) => [rule, RULE_LABELS[rule].name])}
      onChange={(balancedRule) => change({ balancedRule })}
    />
  );
}
