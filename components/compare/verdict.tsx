import type { ReactNode } from "react";
import { PAPER_RULES, type RuleId } from "@/lib/claims/rules/registry";
import { largest, unique } from "@/lib/collections";
import { describeDifference, describeGainers, spreadsOf } from "@/lib/rail/explain/rule-differences";
import { segmentLoads } from "@/lib/rail/network/tickets";
import { withInitials } from "@/lib/rail/policy/policy-name";
import { counted } from "@/lib/text";
import { Swatch } from "../charts/chart-parts";
import { figure } from "../format";
import { Button } from "../ui/button";
import type { Compared, Entry, PartProps } from "./entries";
import type { Likely } from "./use-likely-sales";

/** The seats that are tried on a train where everyone fits, as a share of those that its busiest segment has still to sell. */
const SCARCE_SHARE = 0.8;

/** How the rules differ on this train and who gains under each. */
export function Verdict({ compared, entries, setView, likely }: PartProps & { likely: Likely }): ReactNode {
  const rules = entries.filter(({ outcome }) => outcome);
  const papers = rules.filter(({ outcome }) => PAPER_RULES.includes(outcome!.rule));
  // Any others are in the chart and the scorecard.
  const rivals = papers.length === PAPER_RULES.length ? papers : rules;
  const isFirstCome = rivals.length > 0 && rivals.every(({ outcome }) => outcome!.selling === "first-come");
  const differ = !isFirstCome && rivals.length > 1 && spreadsOf(compared, rivals).some(Boolean);
  const scarce = scarceSeats(compared);
  const allFit = rules.length > 0 && rules.every(({ scorecard }) => scorecard.turnedAway === 0);
  return (
    <section
      aria-label="Verdict"
      className="border-line bg-tint @container flex min-w-0 flex-col gap-2.5 rounded-lg border px-4 py-2.5"
    >
      <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
        <p className="min-w-0 flex-1 basis-80">
          <b className="mr-1 text-[15px] font-semibold">
            {describeDifference(compared, isFirstCome ? rivals.slice(0, 1) : rivals)}
          </b>{" "}
          {isFirstCome && "Seats sell first come here, so the rule makes no difference. "}
          {allFit && compared.variance && describeBusyDays(likely, rivals)}
        </p>
        {allFit && !differ && !isFirstCome && scarce > 0 && (
          <Button
            onClick={() =>
              setView({ seats: scarce, panel: "what-if", adjust: undefined }, { newEntry: true })
            }
          >
            Try it with {counted(scarce, "seat")}
          </Button>
        )}
      </div>
      {differ && (
        <ul className="grid gap-x-6 gap-y-2.5 @4xl:grid-cols-3">
          {rivals.map((entry) => (
            <li key={entry.id}>
              <Swatch colour={entry.colour} />{" "}
              <b className="font-semibold">{withInitials(entry.outcome!.rule, entry.name)}</b>{" "}
              {GAINERS[entry.outcome!.rule]}{" "}
              <span className="text-soft">{describeGainers(compared, entry, rivals)}</span>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}

/** 0 if there is too little demand still to come. */
function scarceSeats({ seats, tickets, claimLoads, sold = [] }: Compared): number {
  const [taken, wanted] = [
    sold.length > 0 ? largest(segmentLoads(seats.length, tickets, sold)) : 0,
    largest(claimLoads),
  ];
  const left = Math.floor(SCARCE_SHARE * (wanted - taken));
  return left > 0 ? taken + left : 0;
}

const GAINERS: Partial<Record<RuleId, string>> = {
  cea: "helps small markets.",
  cel: "helps large markets.",
  cp: "cuts all in proportion.",
};

/** Demand that fits on average still overflows on some days, and a quota can run out while the train has room. */
function describeBusyDays({ rows, firstCome }: Likely, rivals: readonly Entry[]): string {
  const refused = rows
    .filter((row) => rivals.some(({ id }) => id === row.id))
    .map(({ sales }) => Math.round(sales.refused));
  if (!refused.some(Boolean)) return "";
  const range = unique([Math.min(...refused), Math.max(...refused)]).map((count) => figure(count));
  return `But demand varies by day, so these rules would still refuse about ${range.join(" to ")} a day, and first come ${figure(firstCome!.refused)}.`;
}
