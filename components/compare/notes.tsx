import type { ReactNode } from "react";
import { RULES } from "@/lib/claims/rules/registry";
import { groupBy } from "@/lib/collections";
import { ASSUMED_CURVES_NOTE } from "@/lib/demand/forecasting/on-sale";
import { NO_SPREAD_NOTE } from "@/lib/rail/allocate/risk";
import { describeFloorMisses } from "@/lib/rail/explain/describe-quota";
import { pairsIn } from "@/lib/rail/network/buckets";
import { IN_HINDSIGHT } from "@/lib/rail/policy/in-hindsight";
import { isSuited } from "@/lib/rail/policy/rival-terms";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import { capitalised, counted, firstFew, listed } from "@/lib/text";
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
  const { notes, unavailable, inForce, limits, outcomes, variance, settings } = compared;
  const weighsRisk = outcomes.some(({ rule }) => RULES[rule].weighsRisk);

  const open = (panel: "rules" | "limits", text: string): ReactNode =>
    view.panel !== panel && <Button onClick={() => setView({ panel, adjust: undefined })}>{text}</Button>;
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
          Every rule obeys the limits kept for this date:{" "}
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
          misses && (
            <Notice key={outcome.rule} tone="warn">
              <b className="font-semibold">{RULE_LABELS[outcome.rule].name}:</b> {misses}
            </Notice>
          )
        );
      })}
      {weighsRisk && !variance && <Notice tone="warn">{NO_SPREAD_NOTE}</Notice>}
      {variance && view.figures === "paper" && (weighsRisk || settings.quantile !== undefined) && (
        <Notice>On paper, demand is certain. Only likely sales show what allowing for risk gains.</Notice>
      )}
      {limits.poolOnly.length > 0 &&
        !outcomes.some(({ rule }) => isSuited(rule, compared.terms, compared.asSet)) && (
          <Notice>
            {counted(
              pairsIn(limits.poolOnly.map((ticket) => compared.tickets[ticket]!)).length,
              "station pair has",
              "station pairs have",
            )}{" "}
            no quota, and will sell first come.
          </Notice>
        )}
      {inForce?.misfit && (
        <Notice tone="warn">The plan in force is left out of the advice. {inForce.misfit}</Notice>
      )}
    </>
  );
}
