import { memo, type ReactNode } from "react";
import { CartesianGrid, Scatter, ScatterChart, Tooltip, XAxis, YAxis } from "recharts";
import { BALANCED_DEFAULTS, RULE_IDS, type RuleId } from "@/lib/claims/rules/registry";
import type { Score } from "@/lib/rail/score/score";
import type { Scenario } from "@/lib/schemas/compare";
import { useQuery } from "../api/use-query";
import { withTerms } from "../api/with-terms";
import { AXIS, FIGURE_AXIS, Legend, STILL, tooltipOf, type Tip } from "../charts/chart-parts";
import { figure, fixed, money, percent } from "../format";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Empty } from "../ui/empty";
import { Select } from "../ui/field";
import { COLOURS, entriesOf, type Results } from "./entries";
import { FairRuleChoice } from "./panels/rule-settings-panel";
import type { EntryId, SetView, View } from "./view";

interface Point extends Score {
  name: string;
  colour: string;
  isChosen: boolean;
  radius: number;
  pick: () => void;
}

interface Props extends Results {
  scenario: Scenario & Pick<View, "asSet">;
  shownRules: RuleId[];
  setView: SetView;
}

const RING_WIDTH = 3;

function isSamePlace(a: Score, b: Score): boolean {
  return a.fairness === b.fairness && a.scorecard.revenue === b.scorecard.revenue;
}

export const Frontier = memo(function Frontier({
  compared,
  entries,
  focus,
  scenario,
  shownRules,
  setView,
}: Props): ReactNode {
  const { frontier, settings } = compared;
  const everyRule = useQuery("compare", frontier.length > 0 ? { ...scenario, rules: RULE_IDS } : null).data;
  if (frontier.length === 0) {
    return (
      <Card title="The price of fairness">
        <Empty
          title="This needs fares"
          actions={
            <Button onClick={() => setView({ panel: "rules", adjust: undefined })}>Give a fare per km</Button>
          }
        >
          With fares, this shows how much revenue fairness costs.
        </Empty>
      </Card>
    );
  }
  const choose = (id: EntryId, changes = {}): void =>
    setView(
      { focus: id, rules: RULE_IDS.filter((rule) => rule === id || shownRules.includes(rule)), ...changes },
      { newEntry: true },
    );
  const chooseShare = (balancedShare: number): void =>
    choose("balanced", { settings: { ...scenario.settings, balancedShare } });
  const share = settings.balancedShare ?? BALANCED_DEFAULTS.share;
  // Of the shares that give one result, the largest promises most.
  const distinct = frontier.filter(
    (point) => !frontier.some((other) => other.share > point.share && isSamePlace(other, point)),
  );
  const steps = distinct.map((point): Point => ({
    ...point,
    name: `Balanced, keeping ${percent(point.share, 0)}`,
    colour: COLOURS.balanced,
    radius: 3,
    isChosen: false,
    pick: () => chooseShare(point.share),
  }));
  const rules = (everyRule ? entriesOf(withTerms(everyRule)) : entries).map((entry, index, all): Point => ({
    ...entry,
    // Rules with one result show as rings, each inside the one before.
    radius: 7 + RING_WIDTH * all.slice(index + 1).filter((later) => isSamePlace(later, entry)).length,
    isChosen: entry.id === focus.id,
    pick: () => choose(entry.id),
  }));
  const describe = ({ name, fairness, scorecard, priceOfFairness }: Point): Tip => ({
    title: name,
    lines: [
      { name: "Revenue", value: money(scorecard.revenue) },
      { name: "Given up", value: percent(priceOfFairness.revenueShare) },
      { name: "Fairness", value: fixed(fairness, 3) },
      { name: "Pairs with no seat", value: figure(scorecard.pairsWithNoSeat) },
    ],
  });
  return (
    <Card
      title="The price of fairness"
      about="Further right is fairer, and higher earns more. Click a point to plan with it."
    >
      <div className="toolbar">
        <Select
          label="Each station pair keeps"
          className="w-32"
          value={focus.id === "balanced" ? share : undefined}
          options={frontier.map((point) => [point.share, percent(point.share, 0)])}
          onChange={(chosen) => chooseShare(chosen!)}
        />
        <FairRuleChoice
          settings={settings}
          change={(changes) => setView({ settings: { ...scenario.settings, ...changes } })}
        />
      </div>
      <ScatterChart
        responsive
        width="100%"
        height={300}
        title="Revenue against fairness"
        margin={{ top: 12, right: 16, bottom: 16, left: 8 }}
      >
        <CartesianGrid />
        <XAxis
          {...AXIS}
          type="number"
          dataKey="fairness"
          domain={["auto", "auto"]}
          padding={{ left: 12, right: 12 }}
          tickFormatter={(value: number) => fixed(value, 2)}
          label={{ value: "Fairness (1 is the same share for all)", position: "bottom", offset: 0 }}
        />
        <YAxis
          {...FIGURE_AXIS}
          width={72}
          type="number"
          dataKey={({ scorecard }: Point) => Number(scorecard.revenue)}
          domain={["auto", "auto"]}
          padding={{ top: 12, bottom: 12 }}
          label={{ value: "Revenue", angle: -90, position: "insideLeft", offset: 0 }}
        />
        <Tooltip cursor={false} {...tooltipOf(describe)} />
        <Scatter {...STILL} data={rules} shape={Dot} />
        <Scatter
          {...STILL}
          data={steps}
          line={{ stroke: COLOURS.balanced, pointerEvents: "none" }}
          shape={Dot}
          zIndex={650}
        />
      </ScatterChart>
      <Legend series={rules.map(({ name, colour }) => ({ name, colour, shape: "dot" }))} />
    </Card>
  );
});

function Dot({ cx, cy, payload }: { cx?: number; cy?: number; payload?: unknown }): ReactNode {
  const { name, colour, radius, isChosen, pick } = payload as Point;
  return (
    <g data-point={name} className="cursor-pointer" onClick={pick}>
      <circle
        cx={cx}
        cy={cy}
        r={radius + 2}
        fill="transparent"
        stroke={isChosen ? "var(--ink)" : "none"}
        strokeWidth={1.5}
      />
      <circle cx={cx} cy={cy} r={radius} fill={colour} stroke="var(--card)" />
    </g>
  );
}
