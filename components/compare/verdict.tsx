import type { ReactNode } from "react";
import { unique } from "@/lib/collections";
import { bestFor } from "@/lib/demand/sales/verdict";
import { chosenPolicy, type Aim } from "@/lib/rail/policy/aims";
import { NO_TERMS } from "@/lib/rail/policy/policy";
import { SELLING_KEYS } from "@/lib/rail/policy/selling";
import { policySettings } from "@/lib/schemas/plan-settings";
import { describeTrade } from "../policies/against-first-come";
import { Button } from "../ui/button";
import { Select } from "../ui/field";
import type { PartProps } from "./entries";
import { tidied } from "./panels/change-settings";
import type { Likely } from "./use-likely-sales";
import type { View } from "./view";

const AIM_OPTIONS = [
  ["load", "Aim: fill seats"],
  ["passengers", "Aim: carry most"],
  ["revenue", "Aim: earn most"],
  ["fair", "Aim: be fair"],
] as const;
const AIM_PHRASES: Record<Aim, string> = {
  load: "To fill seats",
  passengers: "To carry most",
  revenue: "To earn most",
  fair: "To be fair to stations",
};

/** Puts an aim's own policy among the rules, so that it can be looked into, saved or exported. */
export function viewOfAim({ aim, rules, settings }: View): Partial<View> {
  const { rule, settings: own } = policySettings(chosenPolicy({ aim }, NO_TERMS));
  const cleared = Object.fromEntries(SELLING_KEYS.map((key) => [key, undefined]));
  return {
    rules: unique([...rules, rule]),
    focus: rule,
    asSet: rule,
    settings: tidied({ ...settings, ...cleared, passengerWorth: undefined, ...own }),
  };
}

export function Verdict({
  compared,
  view,
  setView,
  likely,
}: Pick<PartProps, "compared" | "view" | "setView"> & { likely: Likely }): ReactNode {
  const { rows, firstCome, isLoading } = likely;
  if (!firstCome && !isLoading) return null;
  const best =
    firstCome &&
    rows[
      bestFor(
        view.aim,
        rows.map(({ sales }) => sales),
        firstCome,
      )
    ];
  const others =
    firstCome && firstCome.refused < 0.5
      ? "Nobody is likely to be refused."
      : view.aim === "revenue" && firstCome?.revenue === null
        ? "This train has no fares."
        : "Nothing here clearly beats it when planned only once. Planning again as bookings come may, and a backtest tells.";

  return (
    <section
      aria-label="Verdict"
      aria-busy={isLoading}
      className="border-line bg-tint flex min-h-14 flex-wrap items-center gap-x-4 gap-y-2 rounded-lg border px-4 py-2 aria-busy:opacity-50"
    >
      <p className="min-w-0 flex-1 basis-80">
        {!firstCome ? (
          "Simulating the sale…"
        ) : (
          <>
            <b className="mr-1.5 text-[15px] font-semibold">
              {AIM_PHRASES[view.aim]},{" "}
              {!best
                ? "sell first come, first served."
                : best.id === "in-force"
                  ? "keep the plan in force."
                  : best.id === "aim"
                    ? "sell by ceilings."
                    : `use ${best.name}, ${best.way}.`}
            </b>{" "}
            {best ? describeTrade({ stops: compared.stops, own: best.sales, firstCome }) : others}
          </>
        )}
      </p>
      {best?.id === "aim" && (
        <Button onClick={() => setView(viewOfAim(view), { newEntry: true })}>Show those ceilings</Button>
      )}
      <Select
        label="Aim"
        hideLabel
        className="w-40"
        value={view.aim}
        options={AIM_OPTIONS}
        onChange={(aim) => setView({ aim })}
      />
    </section>
  );
}
