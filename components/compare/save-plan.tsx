import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { Controller, useWatch } from "react-hook-form";
import type { RuleId } from "@/lib/claims/rules/registry";
import { policyName } from "@/lib/rail/policy/policy-name";
import { policyFrom } from "@/lib/schemas/plan-settings";
import { planSchema } from "@/lib/schemas/plans";
import { call, type InputOf, type OutputOf } from "../api/client";
import { useApiForm } from "../api/use-api-form";
import { useQuery } from "../api/use-query";
import { day } from "../format";
import type { Plan } from "../plans/plan";
import { AgainstFirstCome } from "../policies/against-first-come";
import { describePolicy } from "../policies/describe-policy";
import { Button } from "../ui/button";
import { DialogFooter } from "../ui/dialog";
import { Input, Select } from "../ui/field";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";
import type { Compared, Entry } from "./entries";
import { useLikelySales } from "./use-likely-sales";
import { scenarioOf, settingsFor, type View } from "./view";

interface SaveProps {
  view: View;
  compared: Compared;
  entries: Entry[];
  rules: (readonly [RuleId, string])[];
  rule: RuleId;
  close: () => void;
}

export function SavePlan(props: SaveProps): ReactNode {
  const { plan } = props.view;
  const draft = useQuery("getPlan", plan ? { id: plan } : null);
  return !plan || draft.error ? (
    <SavePlanForm {...props} />
  ) : (
    <Loaded query={draft}>{(loaded) => <SavePlanForm {...props} draftName={givenName(loaded)} />}</Loaded>
  );
}

/** Drafts of release 0.2.0 may bear these. */
const FORMER_AIM_NAMES = [
  "Fill the most seats",
  "Carry the most passengers",
  "Earn the most",
  "Be fair to every station",
];

/** Blank for a plan that only bears its policy's name, so that the name follows the rule. */
function givenName({ name, rule, comparison: { settings } }: Plan): string {
  return [policyName(policyFrom({ rule, settings })), ...FORMER_AIM_NAMES].includes(name) ? "" : name;
}

const ownVersionKey = (planId: number): string => `railquota.draft.${planId}`;

/** The address keeps the version that was opened, also after Back. What this tab has saved since is no one else's change. */
async function updateDraft(
  { plan: id, version = 1 }: View,
  plan: InputOf<"createPlan">,
): Promise<OutputOf<"updatePlan">> {
  const [from, own] = JSON.parse(sessionStorage.getItem(ownVersionKey(id!)) ?? "[]") as [number?, number?];
  const isOwnSince = from !== undefined && from <= version && version <= own!;
  const saved = await call("updatePlan", { ...plan, id: id!, version: isOwnSince ? own! : version });
  sessionStorage.setItem(ownVersionKey(id!), JSON.stringify([isOwnSince ? from : version, saved.version]));
  return saved;
}

const FORM = planSchema.pick({ name: true, rule: true });

function SavePlanForm({
  view,
  compared,
  entries,
  rules,
  rule,
  draftName,
  close,
}: SaveProps & { draftName?: string }): ReactNode {
  const router = useRouter();
  const { source, trainId } = compared;
  const isEditing = draftName !== undefined;
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    FORM,
    { name: draftName ?? "", rule },
    (values, button) => {
      const plan = {
        ...scenarioOf(view, trainId),
        ...values,
        settings: settingsFor(view, values.rule, compared),
      };
      return isEditing && button !== "new" ? updateDraft(view, plan) : call("createPlan", plan);
    },
    ({ id }) => router.push(`/plans/${id}`),
  );
  const chosen = useWatch({ control: form.control, name: "rule" });
  const { rows, firstCome } = useLikelySales(compared, entries, view);
  const likely = rows.find(({ id }) => id === chosen)?.sales;

  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <Controller
        control={form.control}
        name="rule"
        render={({ field: { value, onChange } }) => (
          <Select label="Rule" options={rules} value={value} onChange={onChange} />
        )}
      />
      <Input label="Name" hint="Optional" fault={faultAt("name")} {...form.register("name")} />
      <p className="text-soft">
        It is for {source.date ? day(source.date) : "any day that has no plan of its own"}.{" "}
        {describePolicy(compared.stops, settingsFor(view, chosen, compared), source.date)} Nothing goes on
        sale until it is published.{" "}
      </p>
      {likely && compared.variance && (
        <AgainstFirstCome stops={compared.stops} own={likely} firstCome={firstCome!} />
      )}
      {source.seatsFrom === "what-if" && (
        <Notice tone="warn">
          It uses the {source.seats} seats that you set by hand, not the train’s own.
        </Notice>
      )}

      <DialogFooter error={faultAt("root")} onCancel={close}>
        <Button type="submit" variant="primary" isBusy={isBusy} className="order-last">
          {isEditing ? "Update draft" : "Save draft"}
        </Button>
        {isEditing && (
          <Button type="submit" name="new" disabled={isBusy}>
            Save as a new draft
          </Button>
        )}
      </DialogFooter>
    </form>
  );
}
