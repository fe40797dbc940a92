import type { ReactNode } from "react";
import { RULE_IDS, type RuleId } from "@/lib/claims/rules/registry";
import { FIRST_COME, policyName } from "@/lib/rail/policy/policy";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import { FIRST_COME_NAME, isFirstCome } from "@/lib/rail/policy/selling";
import { policyFrom } from "@/lib/schemas/plan-settings";
import type { Batch } from "@/lib/schemas/runs";
import { useQuery } from "../api/use-query";
import { Checkbox, NumberInput, Select } from "../ui/field";

export type PolicyChoice = Pick<Batch, "useSaved" | "rule" | "settings">;

export const USUAL_POLICY: PolicyChoice = { useSaved: true, rule: "cp", settings: {} };

export function describePolicy({ useSaved, rule, settings }: PolicyChoice): string {
  const own = rule && policyName(policyFrom({ rule, settings }));
  return useSaved ? `Each train’s saved policy${own ? `, or else ${own}` : ""}` : own!;
}

export function PolicyFields({
  value,
  fault,
  onChange,
}: {
  value: PolicyChoice;
  fault?: string;
  onChange: (value: PolicyChoice) => void;
}): ReactNode {
  const { useSaved, rule, settings } = value;
  const ownRules = useQuery("listSavedRules", {}).data?.items ?? [];
  const choices: { name: string; rule?: RuleId; settings?: Batch["settings"] }[] = [
    ...RULE_IDS.filter((id) => id !== "eating").map((id) => ({ name: RULE_LABELS[id].name, rule: id })),
    ...ownRules.map((own) => ({ name: own.name, rule: "eating" as const, settings: { ownRule: own.rule } })),
    { name: FIRST_COME_NAME, ...FIRST_COME },
    ...(useSaved ? [{ name: "None: report the train" }] : []),
  ];
  const set = (changes: Batch["settings"]): void =>
    onChange({ ...value, settings: { ...settings, ...changes } });
  return (
    <>
      <Checkbox
        label="Use each train’s saved policy where it has one"
        checked={useSaved}
        onChange={({ target }) => onChange({ ...value, useSaved: target.checked })}
      />
      <Select
        label={useSaved ? "Rule for the others" : "Rule"}
        fault={fault}
        value={choices.find((choice) =>
          rule ? choice.name === policyName(policyFrom({ rule, settings })) : !choice.rule,
        )}
        options={choices.map((choice) => [choice, choice.name])}
        onChange={(choice) =>
          onChange({
            useSaved,
            rule: choice!.rule,
            settings: { ...settings, ownRule: undefined, poolOnly: undefined, ...choice!.settings },
          })
        }
      />
      {rule && !isFirstCome(settings) && (
        <div className="toolbar items-start">
          <NumberInput
            label="Held as pool (%)"
            className="w-36"
            max={100}
            step="any"
            scale={100}
            value={settings.poolShare}
            onChange={(poolShare) => set({ poolShare })}
          />
          <NumberInput
            label="Release unsold quota (days before)"
            className="w-56"
            max={365}
            placeholder="Never"
            value={settings.releaseDays}
            onChange={(releaseDays) => set({ releaseDays })}
          />
        </div>
      )}
    </>
  );
}
