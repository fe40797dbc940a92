import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { PAPER_RULES, RULE_IDS, RULES, type RuleId } from "@/lib/claims/rules/registry";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import { Swatch } from "../charts/chart-parts";
import { Button } from "../ui/button";
import { DialogButton } from "../ui/dialog";
import { Checkbox } from "../ui/field";
import { SomeOf } from "../ui/toggles";
import { COLOURS } from "./entries";
import type { SetView, View } from "./view";

const isFair = (rule: RuleId): boolean => "profile" in RULES[rule];
const GROUPS: [string, readonly RuleId[]][] = [
  ["The paper’s three", PAPER_RULES],
  ["Other fair rules", RULE_IDS.filter((rule) => isFair(rule) && !PAPER_RULES.includes(rule))],
  ["Rules that seek the most of something", RULE_IDS.filter((rule) => !isFair(rule))],
];

export function RuleChoice({ view, setView }: { view: View; setView: SetView }): ReactNode {
  const choose = (rules: RuleId[]): void => void (rules.length > 0 && setView({ rules }));
  const toggle = (pressed: RuleId): void =>
    choose(RULE_IDS.filter((rule) => view.rules.includes(rule) !== (rule === pressed)));
  return (
    <div className="toolbar">
      <SomeOf
        label="Rules"
        hideLabel
        value={view.rules}
        onChange={choose}
        options={RULE_IDS.filter((rule) => PAPER_RULES.includes(rule) || view.rules.includes(rule)).map(
          (rule) => [
            rule,
            <>
              <Swatch colour={COLOURS[rule]} /> {RULE_LABELS[rule].name}
            </>,
          ],
        )}
      />
      <DialogButton icon={Plus} text="More rules" title="Rules to compare" wide>
        {(close) => (
          <>
            {GROUPS.map(([title, rules]) => (
              <fieldset key={title}>
                <legend className="font-semibold">{title}</legend>
                <div className="grid gap-x-6 md:grid-cols-2">
                  {rules.map((rule) => (
                    <div key={rule}>
                      <Checkbox
                        label={RULE_LABELS[rule].name}
                        checked={view.rules.includes(rule)}
                        onChange={() => toggle(rule)}
                      />
                      <p className="caption -mt-1.5 pl-6">{RULE_LABELS[rule].favours}</p>
                    </div>
                  ))}
                </div>
              </fieldset>
            ))}
            <Button variant="primary" className="self-end" onClick={close}>
              Done
            </Button>
          </>
        )}
      </DialogButton>
    </div>
  );
}
