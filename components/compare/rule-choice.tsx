import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { PAPER_RULES, RULE_IDS, type RuleId } from "@/lib/claims/rules/registry";
import { RULE_LABELS } from "@/lib/rail/policy/rule-labels";
import { labelsOf, WAYS_TO_PLAN, type WayToPlan } from "@/lib/rail/policy/ways-to-plan";
import { Swatch } from "../charts/chart-parts";
import { Button } from "../ui/button";
import { DialogButton } from "../ui/dialog";
import { Checkbox } from "../ui/field";
import { SomeOf } from "../ui/toggles";
import { COLOURS, type PartProps } from "./entries";
import { tidied } from "./panels/change-settings";
import { aimOfEntry } from "./use-likely-sales";
import { viewOfAim, withoutSelling } from "./view";

export function RuleChoice({
  entries,
  view,
  setView,
}: Pick<PartProps, "entries" | "view" | "setView">): ReactNode {
  function choose(rules: RuleId[]): void {
    if (rules.length === 0) return;
    // A way of selling that was one rule's goes with it.
    const isOrphaned = view.rules.some((rule) => rule === view.asSet && !rules.includes(rule));
    setView({
      rules,
      ...(isOrphaned && { asSet: undefined, settings: tidied(withoutSelling(view.settings)) }),
    });
  }
  // Fair to stations is a way to run Fullest train's rule, so the screen can show only one of the two.
  const isFairShown = entries.some((entry) => aimOfEntry(entry) === "fair");
  const isShown = (way: WayToPlan): boolean =>
    way === "fair" ? isFairShown : view.rules.includes(way) && !(way === "max-load" && isFairShown);
  function toggle(way: WayToPlan): void {
    const pressed = way === "fair" ? "max-load" : way;
    if (way === "fair" && !isFairShown) setView(viewOfAim(view, way));
    else if (way === "max-load" && isFairShown) setView(viewOfAim(view, "load"));
    else choose(RULE_IDS.filter((rule) => view.rules.includes(rule) !== (rule === pressed)));
  }
  return (
    <div className="toolbar">
      <SomeOf
        label="Rules"
        hideLabel
        value={view.rules}
        onChange={choose}
        options={RULE_IDS.filter((rule) => PAPER_RULES.includes(rule) || view.rules.includes(rule)).map(
          (rule) => [
            rule,
            <>
              <Swatch colour={COLOURS[rule]} />{" "}
              {entries.find(({ id }) => id === rule)?.name ?? RULE_LABELS[rule].name}
            </>,
          ],
        )}
      />
      <DialogButton icon={Plus} text="More rules" title="Rules to compare" wide>
        {(close) => (
          <>
            {WAYS_TO_PLAN.map(({ title, ways }) => (
              <fieldset key={title}>
                <legend className="font-semibold">{title}</legend>
                <div className="grid gap-x-6 md:grid-cols-2">
                  {ways.map((way) => (
                    <div key={way}>
                      <Checkbox
                        label={labelsOf(way).name}
                        checked={isShown(way)}
                        onChange={() => toggle(way)}
                      />
                      <p className="caption -mt-1.5 pl-6">{labelsOf(way).favours}</p>
                    </div>
                  ))}
                </div>
              </fieldset>
            ))}
            <Button variant="primary" className="self-end" onClick={close}>
              Done
            </Button>
          </>
        )}
      </DialogButton>
    </div>
  );
}
