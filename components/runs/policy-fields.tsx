import type { ReactNode } from "react";
import { aimOf, chosenPolicy, RECOMMENDED_AIM, SELLING_BY, wayOf } from "@/lib/rail/policy/aims";
import type { Policy } from "@/lib/rail/policy/policy";
import { policyName } from "@/lib/rail/policy/policy-name";
import { isFirstCome, type Selling } from "@/lib/rail/policy/selling";
import { policyFrom, settingsOf, termsOf } from "@/lib/schemas/plan-settings";
import type { Batch } from "@/lib/schemas/runs";
import { WAY_NAMES } from "../policies/describe-policy";
import { WaySelect } from "../policies/way-select";
import { Disclosure } from "../ui/disclosure";
import { Checkbox, NumberInput, Select } from "../ui/field";

export type RunPolicy = Pick<Batch, "useSaved" | "rule" | "aim" | "selling" | "settings">;

export const USUAL_POLICY: RunPolicy = { useSaved: true, aim: RECOMMENDED_AIM, settings: {} };

/** That of the trains with no saved one, if the run has any for them. */
function ownPolicy({ rule, aim, selling, settings }: RunPolicy): Policy | undefined {
  if (aim ?? selling) return (aim ?? rule) && chosenPolicy({ aim, rule, selling }, termsOf(settings));
  return rule && policyFrom({ rule, settings });
}

export function describeRunPolicy(run: RunPolicy): string {
  const own = ownPolicy(run);
  return run.useSaved
    ? `Each train’s saved policy${own ? `, or else ${policyName(own)}` : ""}`
    : policyName(own!);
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
  const { useSaved, settings } = value;
  const own = ownPolicy(value);
  const { parameters, ...others } = termsOf(settings);
  // Limits and a fare that a script gave the run stay, whatever is chosen here.
  const choose = (policy: Policy | undefined): void =>
    onChange({
      useSaved,
      aim: undefined,
      selling: undefined,
      rule: policy?.rule,
      settings: settingsOf({
        ...others,
        selling: policy?.selling ?? {},
        parameters: { farePerKm: parameters.farePerKm, ...policy?.parameters },
      }),
    });
  return (
    <>
      <Checkbox
        label="Use each train’s saved policy where it has one"
        checked={useSaved}
        onChange={({ target }) => onChange({ ...value, useSaved: target.checked })}
      />
      <WaySelect
        label={useSaved ? "Rule for the others" : "Rule"}
        fault={fault}
        instead={useSaved ? "None: report the train" : undefined}
        value={own && policyName(own)}
        onChange={(way) => choose(way?.policy)}
      />
      {own && !isFirstCome(own.selling) && aimOf(own) !== "fair" && (
        <Disclosure summary="How it sells">
          <SellingFields selling={own.selling} onChange={(selling) => choose({ ...own, selling })} />
        </Disclosure>
      )}
    </>
  );
}

function SellingFields({
  selling,
  onChange,
}: {
  selling: Selling;
  onChange: (selling: Selling) => void;
}): ReactNode {
  const { quantile, stationFloor } = selling;
  const ways = {
    quotas: { releaseDays: SELLING_BY.quotas.releaseDays },
    ceilings: SELLING_BY.ceilings,
    rigid: SELLING_BY.rigid,
  };
  const way = wayOf(selling) as keyof typeof ways;
  return (
    <div className="toolbar items-start">
      <Select
        label="Way of selling"
        className="w-full"
        value={way}
        options={(["quotas", "ceilings", "rigid"] as const).map((own) => [own, WAY_NAMES[own]])}
        onChange={(chosen) => onChange({ quantile, stationFloor, ...ways[chosen] })}
      />
      {way === "quotas" && (
        <>
          <NumberInput
            label="Held as pool (%)"
            className="w-36"
            max={100}
            step="any"
            scale={100}
            value={selling.poolShare}
            onChange={(poolShare) => onChange({ ...selling, poolShare })}
          />
          <NumberInput
            label="Release unsold quota (days before)"
            className="w-56"
            max={365}
            placeholder="Never"
            value={selling.releaseDays}
            onChange={(releaseDays) => onChange({ ...selling, releaseDays })}
          />
        </>
      )}
    </div>
  );
}
