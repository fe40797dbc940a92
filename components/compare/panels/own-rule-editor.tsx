import { Minus, Plus, Save, Trash2, X } from "lucide-react";
import type { ReactNode } from "react";
import { z } from "zod";
import type { OwnRule } from "@/lib/rail/policy/rule-parameters";
import { name as nameSchema } from "@/lib/schemas/common";
import { MAX_GROUPS, MAX_PHASES } from "@/lib/schemas/settings";
import { call } from "../../api/client";
import { useAction } from "../../api/use-action";
import { useApiForm } from "../../api/use-api-form";
import { useQuery } from "../../api/use-query";
import { figure, money, percent } from "../../format";
import { Button } from "../../ui/button";
import { DialogButton, DialogFooter } from "../../ui/dialog";
import { Checkbox, Input, NumberInput, Select, SettledInput } from "../../ui/field";
import { ErrorNotice } from "../../ui/notice";
import { Table } from "../../ui/table";
import { GroupButton } from "./group-fields";
import type { PanelProps } from "./panel-props";

export function OwnRuleEditor(props: PanelProps): ReactNode {
  const {
    train,
    settings: { ownRule },
    compared,
    change,
  } = props;
  const saved = useQuery("listSavedRules", {}).data?.items ?? [];
  const original = saved.find(({ name }) => name === ownRule?.name);
  const remove = useAction(() => call("deleteSavedRule", { name: original!.name }));
  const first: OwnRule = {
    groups: [
      { name: "Long trips", tickets: { minSegments: Math.ceil(train.stops.length / 2) }, speeds: [2, 1] },
    ],
    otherSpeeds: [1, 2],
  };
  const result = compared?.outcomes.find(({ rule }) => rule === "eating")?.sales.scorecard;
  return (
    <>
      <div className="toolbar">
        {saved.length > 0 && (
          <Select
            label="Saved rules"
            className="w-44"
            value={original}
            options={saved.map((item) => [item, item.name])}
            onChange={(item) => change({ ownRule: item!.rule })}
          />
        )}
        <Button icon={Plus} onClick={() => change({ ownRule: first })}>
          New rule
        </Button>
        {ownRule && (
          <DialogButton icon={Save} text="Save rule" title="Save this rule for any train">
            {(close) => (
              <SaveRuleForm
                rule={ownRule}
                onSaved={(name) => change({ ownRule: { ...ownRule, name } })}
                close={close}
              />
            )}
          </DialogButton>
        )}
        {original && (
          <Button
            icon={Trash2}
            label={`Delete the saved rule ${original.name}`}
            onClick={() => remove.run()}
          />
        )}
      </div>
      <ErrorNotice error={remove.error} />
      {ownRule && <Speeds {...props} rule={ownRule} />}
      {ownRule && result && (
        <p aria-live="polite" className="font-medium">
          Result: {figure(result.passengers)} passengers, load factor {percent(result.loadFactor)}
          {result.revenue !== null && `, revenue ${money(result.revenue)}`}, {figure(result.pairsWithNoSeat)}{" "}
          pairs with no seat.
        </p>
      )}
    </>
  );
}

function Speeds({ train, change, rule }: PanelProps & { rule: OwnRule }): ReactNode {
  const { groups, otherSpeeds = groups[0]!.speeds.map(() => 1) } = rule;
  const set = (changes: Partial<OwnRule>): void => change({ ownRule: { ...rule, otherSpeeds, ...changes } });
  const setGroup = (index: number, changes: Partial<(typeof groups)[number]>): void =>
    set({ groups: groups.with(index, { ...groups[index]!, ...changes }) });
  const setPhases = (resize: (speeds: number[]) => number[]): void =>
    set({
      groups: groups.map((group) => ({ ...group, speeds: resize(group.speeds) })),
      otherSpeeds: resize(otherSpeeds),
    });
  const isGroup = (index: number): boolean => index < groups.length;
  return (
    <>
      <p className="caption max-w-2xl">
        A group at speed 2 gets seats twice as fast as one at speed 1, and at 0 it waits. A station pair
        belongs to the first group that fits it.
      </p>
      <Table
        label="Speeds"
        className="max-w-full"
        rows={[...groups, { name: "All others", tickets: {}, speeds: otherSpeeds }]}
        columns={[
          {
            header: "Group",
            cell: ({ name }, index) =>
              isGroup(index) ? (
                <SettledInput
                  label={`Name of group ${index + 1}`}
                  hideLabel
                  className="w-36"
                  required
                  maxLength={200}
                  value={name}
                  onChange={(text) => setGroup(index, { name: text ?? name })}
                />
              ) : (
                name
              ),
          },
          {
            header: "Station pairs",
            cell: ({ tickets }, index) =>
              isGroup(index) && (
                <GroupButton
                  stops={train.stops}
                  value={tickets}
                  onChange={(chosen) => setGroup(index, { tickets: chosen })}
                />
              ),
          },
          ...otherSpeeds.map((_, phase) => ({
            header: `Phase ${phase + 1}`,
            cell: ({ name, speeds }: (typeof groups)[number], index: number) => (
              <NumberInput
                label={`Speed of ${name} in phase ${phase + 1}`}
                hideLabel
                className="w-18"
                max={1e6}
                step={0.1}
                value={speeds[phase]}
                onChange={(speed = 0) =>
                  isGroup(index)
                    ? setGroup(index, { speeds: speeds.with(phase, speed) })
                    : set({ otherSpeeds: speeds.with(phase, speed) })
                }
              />
            ),
          })),
          {
            header: "Remove",
            kind: "actions",
            cell: ({ name }, index) =>
              isGroup(index) &&
              groups.length > 1 && (
                <Button
                  icon={X}
                  label={`Remove ${name}`}
                  onClick={() => set({ groups: groups.toSpliced(index, 1) })}
                />
              ),
          },
        ]}
      />
      <div className="toolbar">
        <Button
          icon={Plus}
          disabled={groups.length === MAX_GROUPS}
          onClick={() =>
            set({
              groups: [...groups, { name: `Group ${groups.length + 1}`, tickets: {}, speeds: otherSpeeds }],
            })
          }
        >
          Add a group
        </Button>
        <Button
          icon={Plus}
          disabled={otherSpeeds.length === MAX_PHASES}
          onClick={() => setPhases((speeds) => [...speeds, 1])}
        >
          Add a phase
        </Button>
        <Button
          icon={Minus}
          disabled={otherSpeeds.length === 1}
          onClick={() => setPhases((speeds) => speeds.slice(0, -1))}
        >
          Remove a phase
        </Button>
      </div>
    </>
  );
}

const SAVE = z.object({ name: nameSchema, replace: z.boolean() });

function SaveRuleForm({
  rule,
  onSaved,
  close,
}: {
  rule: OwnRule;
  onSaved: (name: string) => void;
  close: () => void;
}): ReactNode {
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    SAVE,
    { name: rule.name ?? "", replace: false },
    async (values) => onSaved((await call("saveRule", { ...values, rule })).name),
    close,
  );
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <Input label="Name" fault={faultAt("name")} {...form.register("name")} />
      <Checkbox label="Replace a saved rule of this name" {...form.register("replace")} />
      <DialogFooter error={faultAt("root")} onCancel={close}>
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Save
        </Button>
      </DialogFooter>
    </form>
  );
}
