import type { ReactNode } from "react";
import { RULE_IDS } from "@/lib/claims/rules/registry";
import { AIM_IDS, AIM_NAMES, SELLING_BY } from "@/lib/rail/policy/aims";
import { FIRST_COME } from "@/lib/rail/policy/policy";
import { policyName } from "@/lib/rail/policy/policy-name";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import { FIRST_COME_NAME, isFirstCome } from "@/lib/rail/policy/selling";
import { policyFrom, policySettings } from "@/lib/schemas/plan-settings";
import type { Batch } from "@/lib/schemas/runs";
import { useQuery } from "../api/use-query";
import { Checkbox, NumberInput, Select } from "../ui/field";

export type RunPolicy = Pick<Batch, "useSaved" | "rule" | "aim" | "settings">;

export const USUAL_POLICY: RunPolicy = {
  useSaved: true,
  rule: "cp",
  settings: { releaseDays: SELLING_BY.quotas.releaseDays },
};

function nameOf({ rule, aim, settings }: RunPolicy): string | undefined {
  return aim ? AIM_NAMES[aim] : rule && policyName(policyFrom({ rule, settings }));
}

export function describeRunPolicy(policy: RunPolicy): string {
  const own = nameOf(policy);
  return policy.useSaved ? `Each train’s saved policy${own ? `, or else ${own}` : ""}` : own!;
}

export function PolicyFields({
  value,
  fault,
  onChange,
}: {
  value: RunPolicy;
  fault?: string;
  onChange: (value: RunPolicy) => void;
}): ReactNode {
  const { useSaved, rule, aim, settings } = value;
  const ownRules = useQuery("listSavedRules", {}).data?.items ?? [];
  const choices: (Partial<RunPolicy> & { name: string })[] = [
    ...RULE_IDS.filter((id) => id !== "eating").map((id) => ({ name: RULE_LABELS[id].name, rule: id })),
    ...ownRules.map((own) => ({ name: own.name, rule: "eating" as const, settings: { ownRule: own.rule } })),
    ...AIM_IDS.map((id) => ({
      name: AIM_NAMES[id],
      aim: id,
      settings: { poolShare: undefined, releaseDays: undefined },
    })),
    { name: FIRST_COME_NAME, ...policySettings(FIRST_COME) },
    ...(useSaved ? [{ name: "None: report the train" }] : []),
  ];
  const set = (changes: Batch["settings"]): void =>
    onChange({ ...value, settings: { ...settings, ...changes } });

  return (
    <>
      {" "}
      <Checkbox
        label="Use each train’s saved policy where it has one"
        checked={useSaved}
        onChange={({ target }) => onChange({ ...value, useSaved: target.checked })}
      />
      <Select
        label={useSaved ? "Rule for the others" : "Rule"}
        fault={fault}
        hint={aim && "It sells by ceilings, and does best when it is planned again as bookings come."}
        value={choices.find((choice) =>
          (rule ?? aim) ? choice.name === nameOf(value) : !choice.rule && !choice.aim,
        )}
        options={choices.map((choice) => [choice, choice.aim ? `Aim: ${choice.name}` : choice.name])}
        onChange={(choice) =>
          onChange({
            useSaved,
            rule: choice!.rule,
            aim: choice!.aim,
            settings: { ...settings, ownRule: undefined, poolOnly: undefined, ...choice!.settings },
          })
        }
      />
      {rule && !isFirstCome(settings) && (
        <div className="toolbar items-start">
          {" "}
          <NumberInput
            label="Held as pool (%)"
            className="w-36"
            max={100}
            step="any"
            scale={100}
            value={settings.poolShare}
            onChange={(poolShare) => set({ poolShare })}
          />{" "}
          <NumberInput
            label="Release unsold quota (days before)"
            className="w-56"
            max={365}
            placeholder="Never"
            value={settings.releaseDays}
            onChange={(releaseDays) => set({ releaseDays })}
          />{" "}
        </div>
      )}{" "}
    </>
  );
}
