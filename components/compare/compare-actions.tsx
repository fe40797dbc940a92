import { Pencil, Save } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { Controller, useWatch } from "react-hook-form";
import type { RuleId } from "@/lib/claims/rules/registry";
import { planSchema } from "@/lib/schemas/plans";
import { addressOf, call } from "../api/client";
import { useApiForm } from "../api/use-api-form";
import { useQuery } from "../api/use-query";
import { ExportButton } from "../exports/export-button";
import { day } from "../format";
import { AgainstFirstCome } from "../policies/against-first-come";
import { describePolicy } from "../policies/describe-policy";
import { Button, ButtonLink } from "../ui/button";
import { DialogButton, DialogFooter } from "../ui/dialog";
import { Input, Select } from "../ui/field";
import { Loaded } from "../ui/loaded";
import { Notice } from "../ui/notice";
import { TextLink } from "../ui/text-link";
import { describeDemand } from "./describe-source";
import { entriesOf, type Compared, type Entry } from "./entries";
import { useLikelySales } from "./use-likely-sales";
import { scenarioOf, settingsFor, type View } from "./view";

interface Props {
  view: View;
  trainId: number;
  /** Undefined while it does not answer the view. */
  compared: Compared | undefined;
  focus: Entry | undefined;
}

export function CompareActions({ view, trainId, compared, focus }: Props): ReactNode {
  const rules = compared
    ? entriesOf(compared).flatMap(({ outcome, name }) => (outcome ? [[outcome.rule, name] as const] : []))
    : [];
  const rule = focus?.outcome?.rule ?? rules[0]?.[0];
  const ordered = rules.toSorted(([a], [b]) => Number(b === rule) - Number(a === rule));
  const subjects = [
    ...ordered.map(([id, name]) => ({ name, rules: [id] })),
    ...(rules.length > 1 ? [{ name: "All rules side by side", rules: rules.map(([id]) => id) }] : []),
  ];
  return (
    <>
      <ButtonLink variant="quiet" icon={Pencil} href={`/trains/${trainId}`}>
        Edit train
      </ButtonLink>
      <ExportButton
        disabled={rules.length === 0}
        subjects={subjects.map(({ name, rules: chosen }) => ({
          name,
          address: (format) =>
            addressOf("exportComparison", {
              ...scenarioOf(view, trainId),
              rules: chosen,
              ...(chosen.length === 1 && { settings: settingsFor(view, chosen[0]!, compared) }),
              ...format,
            }),
        }))}
      />
      <DialogButton
        variant="primary"
        needs="planner"
        icon={Save}
        text="Save plan"
        title="Save as a draft plan"
        disabled={rules.length === 0}
      >
        {(close) =>
          compared &&
          rule && <SavePlan view={view} compared={compared} rules={rules} rule={rule} close={close} />
        }
      </DialogButton>
    </>
  );
}

interface SaveProps {
  view: View;
  compared: Compared;
  rules: (readonly [RuleId, string])[];
  rule: RuleId;
  close: () => void;
}

function SavePlan(props: SaveProps): ReactNode {
  const { plan } = props.view;
  const draft = useQuery("getPlan", plan ? { id: plan } : null);
  return !plan || draft.error ? (
    <SavePlanForm {...props} />
  ) : (
    <Loaded query={draft}>{({ name }) => <SavePlanForm {...props} draftName={name} />}</Loaded>
  );
}

const FORM = planSchema.pick({ name: true, rule: true });

function SavePlanForm({
  view,
  compared,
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
      return isEditing && button !== "new"
        ? call("updatePlan", { ...plan, id: view.plan!, version: view.version ?? 1 })
        : call("createPlan", plan);
    },
    ({ id }) => router.push(`/plans/${id}`),
  );
  const chosen = useWatch({ control: form.control, name: "rule" });
  const { rows, firstCome } = useLikelySales(compared, view);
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
        It is for {source.date ? day(source.date) : "any day that has no plan of its own"}, and rests on{" "}
        {describeDemand(source)}.{" "}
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
      {isEditing && (
        <p>
          You are editing <TextLink href={`/plans/${view.plan}`}>draft {view.plan}</TextLink>.
        </p>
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
