import type { ReactNode } from "react";
import { RULES } from "@/lib/claims/rules/registry";
import { groupBy, largest } from "@/lib/collections";
import { ASSUMED_CURVES_NOTE } from "@/lib/demand/forecasting/on-sale";
import { NO_SPREAD_NOTE } from "@/lib/rail/allocate/risk";
import { describeFloorMisses } from "@/lib/rail/explain/describe-quota";
import { IN_HINDSIGHT } from "@/lib/rail/policy/in-hindsight";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import { capitalised, counted, firstFew, listed } from "@/lib/text";
import { figure } from "../format";
import { today } from "../operator-clock";
import { Button } from "../ui/button";
import { Notice } from "../ui/notice";
import type { PartProps } from "./entries";
import { describeLimits } from "./panels/describe-settings";

const NAMED_LIMITS = 3;

export function Notes({
  compared,
  view,
  setView,
}: Pick<PartProps, "compared" | "view" | "setView">): ReactNode {
  const { notes, unavailable, claimLoads, limits, outcomes, variance, settings } = compared;
  const weighsRisk = outcomes.some(({ rule }) => RULES[rule].weighsRisk);
  const allFit =
    claimLoads.every((load, segment) => load <= limits.sellable[segment]! - limits.heldBack[segment]!) &&
    limits.caps.length === 0;
  const open = (panel: "rules" | "limits" | "what-if", text: string): ReactNode =>
    view.panel !== panel && <Button onClick={() => setView({ panel })}>{text}</Button>;
  return (
    <>
      {compared.source.date && compared.source.date < today() && (
        <Notice tone="plain">This train has left. {IN_HINDSIGHT}</Notice>
      )}
      {notes
        .filter((note) => note !== ASSUMED_CURVES_NOTE)
        .map((note) => (
          <Notice key={note} tone="warn">
            {note}
          </Notice>
        ))}
      {[...groupBy(unavailable, ({ reason }) => reason)].map(([reason, rules]) => (
        <Notice key={reason} tone="warn" actions={open("rules", "Open rule settings")}>
          <b className="font-semibold">{listed(rules.map(({ rule }) => RULE_LABELS[rule].name))}:</b>{" "}
          {capitalised(reason)}
        </Notice>
      ))}
      {compared.dateLimits && (
        <Notice actions={open("limits", "See limits")}>
          This departure keeps limits from an earlier plan, and every rule obeys them:{" "}
          {firstFew(
            describeLimits(compared.stops, compared.dateLimits).map(({ text }) => text),
            NAMED_LIMITS,
            (rest) => `and ${rest} more`,
          ).join("; ")}
          .
        </Notice>
      )}
      {outcomes.map((outcome) => {
        const misses = describeFloorMisses(compared, outcome);
        return (
          misses &&
          outcome.rule === (view.focus ?? outcomes[0]!.rule) && (
            <Notice key={outcome.rule} tone="warn">
              <b className="font-semibold">{RULE_LABELS[outcome.rule].name}:</b> {misses}
            </Notice>
          )
        );
      })}
      {weighsRisk && !variance && <Notice tone="warn">{NO_SPREAD_NOTE}</Notice>}
      {variance && view.figures === "paper" && (weighsRisk || settings.quantile !== undefined) && (
        <Notice>
          On paper, {settings.quantile === undefined ? "the mean demand" : "the chosen quantile"} is certain,
          so only likely sales can show what allowing for risk gains.
        </Notice>
      )}
      {limits.poolOnly.length > 0 && (
        <Notice>
          {counted(limits.poolOnly.length, "ticket sells", "tickets sell")} from the pool, with no quota.
          Scores count what they sell there if bookings come well mixed.
        </Notice>
      )}
      {allFit && (
        <Notice actions={open("what-if", "Try fewer seats")}>
          Everyone fits{variance && " on an average day"}
          {!(weighsRisk && variance) && ", so the rules agree"}: the busiest segment needs{" "}
          {figure(largest(claimLoads))} seats.
        </Notice>
      )}
    </>
  );
}
