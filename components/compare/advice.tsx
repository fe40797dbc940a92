import type { ReactNode } from "react";
import { bestFor } from "@/lib/demand/sales/verdict";
import { AIM_IDS, AIM_NAMES, type Aim } from "@/lib/rail/policy/aims";
import { describeTrade } from "../policies/against-first-come";
import { Button } from "../ui/button";
import { Select } from "../ui/field";
import type { PartProps } from "./entries";
import type { Likely, SalesRow } from "./use-likely-sales";
import { viewOfAim } from "./view";

const AIM_PHRASES: Record<Aim, string> = {
  load: "To fill seats",
  passengers: "To carry the most",
  revenue: "To earn the most",
  fair: "To be fair to stations",
};

/** The best way to sell for the planner's aim. A plan in force that does not fit what is on the screen is never it. */
export function Advice({ compared, view, setView, likely }: PartProps & { likely: Likely }): ReactNode {
  const { firstCome, isLoading } = likely;
  if (!firstCome && !isLoading) return null;
  const rows = likely.rows.filter(({ misfit }) => !misfit);
  const best =
    firstCome &&
    rows[
      bestFor(
        view.aim,
        rows.map(({ sales }) => sales),
        firstCome,
      )
    ];
  return (
    <section
      aria-label="Advice"
      aria-busy={isLoading}
      className="border-line bg-card flex min-h-14 flex-wrap items-center gap-x-3 gap-y-1.5 rounded-lg border px-4 py-2 aria-busy:opacity-50"
    >
      <p className="min-w-0 flex-1 basis-80">
        {!firstCome ? (
          "Working out likely sales…"
        ) : view.aim === "revenue" && firstCome.revenue === null ? (
          "This train has no fares, so nothing can be said of revenue."
        ) : (
          <>
            <b className="font-medium">
              {AIM_PHRASES[view.aim]}, {describeBest(best)}.
            </b>{" "}
            <span>
              {best
                ? describeTrade({ stops: compared.stops, own: best.sales, firstCome })
                : firstCome.refused < 0.5
                  ? "It is likely to refuse nobody."
                  : "No rule here clearly beats it, unless it is planned again as bookings come."}
            </span>
          </>
        )}
      </p>
      {best?.id === "aim" && (
        <Button
          onClick={() => setView({ ...viewOfAim(view, view.aim), figures: "likely" }, { newEntry: true })}
        >
          Show {best.name}
        </Button>
      )}
      <Select
        label="Aim"
        hideLabel
        className="w-52 print:hidden"
        value={view.aim}
        options={AIM_IDS.map((aim) => [aim, `Aim: ${AIM_NAMES[aim]}`])}
        onChange={(aim) => setView({ aim })}
      />
    </section>
  );
}

function describeBest(best: SalesRow | undefined): string {
  if (!best) return "sell first come, first served";
  if (best.id === "in-force") return "keep the plan in force";
  return best.id === "aim"
    ? `try the rule ${best.name}, which reserves no seats and only limits some trips`
    : `use ${best.name}, ${best.way}`;
}
