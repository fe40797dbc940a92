import { useState, type ReactNode } from "react";
import { toQuery } from "@/lib/api/query-string";
import { policyName } from "@/lib/rail/policy/policy-name";
import { policyFrom } from "@/lib/schemas/plan-settings";
import { call, type OutputOf } from "../../api/client";
import { useAction } from "../../api/use-action";
import { describePolicy } from "../../policies/describe-policy";
import { Button, ButtonLink } from "../../ui/button";
import { ErrorNotice, Notice } from "../../ui/notice";
import { FocusChoice } from "../focus-choice";
import { policyView, settingsFor } from "../view";
import type { PanelProps } from "./panel-props";

export function SavedPolicy({
  train,
  entries,
  focus,
  compared,
  view,
  setView,
  saved,
}: PanelProps & { saved: OutputOf<"getPolicy">["policy"] }): ReactNode {
  const trainClass = { trainId: train.id, class: view.class };
  const rule = focus?.outcome?.rule ?? view.rules[0]!;
  const settings = settingsFor(view, rule, compared);
  const [notes, setNotes] = useState<string[]>([]);
  const save = useAction(async () =>
    setNotes((await call("savePolicy", { ...trainClass, rule, settings })).notes),
  );
  const forget = useAction(() => call("deletePolicy", trainClass));
  return (
    <>
      <Notice tone={saved ? "info" : "plain"}>
        {saved ? (
          <>
            <b className="font-semibold">This train’s policy: {saved.name}.</b>{" "}
            {describePolicy(train.stops, saved.settings)}
          </>
        ) : (
          "This train has no saved policy yet. A backtest can recommend one."
        )}
      </Notice>
      <div className="toolbar">
        {saved && (
          <Button onClick={() => setView(policyView(saved), { newEntry: true })}>Open saved policy</Button>
        )}
        {focus?.outcome && (
          <FocusChoice entries={entries.filter(({ outcome }) => outcome)} {...{ focus, setView }} />
        )}
        <Button needs="planner" isBusy={save.isBusy} onClick={() => void save.run()}>
          Save {policyName(policyFrom({ rule, settings }))} as the policy
        </Button>
        {saved && (
          <Button needs="planner" isBusy={forget.isBusy} onClick={() => void forget.run()}>
            Forget saved policy
          </Button>
        )}
        <ButtonLink href={`/backtest${toQuery(trainClass)}`}>Backtest this train</ButtonLink>
      </div>
      {notes.map((note) => (
        <Notice key={note} tone="warn">
          {note}
        </Notice>
      ))}
      <ErrorNotice error={save.error ?? forget.error} />
    </>
  );
}
