import type { ReactNode } from "react";
import { RULES } from "@/lib/claims/rules/registry";
import { groupBy, largest } from "@/lib/collections";
import { capitalised, listed } from "@/lib/text";
import { figure } from "../format";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import type { PartProps } from "./entries";

export function Notes({
  compared,
  view,
  setView,
}: Pick<PartProps, "compared" | "view" | "setView">): ReactNode {
  const { notes, unavailable, claimLoads, limits } = compared;
  const allFit =
    claimLoads.every((load, segment) => load <= limits.sellable[segment]! - limits.heldBack[segment]!) &&
    limits.caps.length === 0;
  const open = (panel: "rules" | "what-if", text: string): ReactNode =>
    view.panel !== panel && <Button onClick={() => setView({ panel })}>{text}</Button>;
  return (
    <>
      {notes.map((note) => (
        <Notice key={note} tone="warn">
          {note}
        </Notice>
      ))}
      {[...groupBy(unavailable, ({ reason }) => reason)].map(([reason, rules]) => (
        <Notice key={reason} tone="warn" actions={open("rules", "Open rule settings")}>
          <b className="font-semibold">{listed(rules.map(({ rule }) => RULES[rule].name))}:</b>{" "}
          {capitalised(reason)}
        </Notice>
      ))}
      {allFit && (
        <Notice actions={open("what-if", "Try fewer seats")}>
          Everyone fits, so the rules agree: the busiest segment needs {figure(largest(claimLoads))} seats.
        </Notice>
      )}
    </>
  );
}
