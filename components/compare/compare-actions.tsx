import { Save } from "lucide-react";
import type { ReactNode } from "react";
import type { RuleId } from "@/lib/claims/rules/registry";
import { addressOf, type InputOf } from "../api/client";
import { ExportButton } from "../exports/export-button";
import { DialogButton } from "../ui/dialog";
import type { Compared, Entry } from "./entries";
import { SavePlan } from "./save-plan";
import { comparisonOf, type View } from "./view";

interface Props {
  view: View;
  /** Undefined while it does not answer the view. */
  compared: Compared | undefined;
  entries: Entry[];
  focus: Entry | undefined;
}

export function CompareActions({ view, compared, entries, focus }: Props): ReactNode {
  const rules = compared
    ? entries.flatMap(({ outcome, name }) => (outcome ? [[outcome.rule, name] as const] : []))
    : [];
  const rule = focus?.outcome?.rule ?? rules[0]?.[0];
  const all = rules.map(([id]) => id);
  const addressFor = (chosen: RuleId[], format: Partial<InputOf<"exportComparison">>): string =>
    addressOf("exportComparison", { ...comparisonOf(view, compared!.trainId), rules: chosen, ...format });
  const subjects = [
    ...rules
      .toSorted(([a], [b]) => Number(b === rule) - Number(a === rule))
      .map(([id, name]) => ({ name, rules: [id] })),
    ...(rules.length > 1 ? [{ name: "All rules side by side", rules: all }] : []),
  ];
  return (
    <>
      <DialogButton
        needs="planner"
        icon={Save}
        text="Save plan"
        title="Save as a draft plan"
        disabled={rules.length === 0}
      >
        {(close) => compared && rule && <SavePlan {...{ view, compared, entries, rules, rule, close }} />}
      </DialogButton>
      <ExportButton
        variant="primary"
        disabled={rules.length === 0}
        // Without the mark, Excel garbles any name that is not ASCII.
        usual={() =>
          addressFor(all, {
            file: "short",
            byteOrderMark: /[^ -~]/.test(JSON.stringify([compared!.stops, compared!.tickets, rules])),
          })
        }
        subjects={subjects.map(({ name, rules: chosen }) => ({
          name,
          address: (format) => addressFor(chosen, format),
        }))}
      />
    </>
  );
}
