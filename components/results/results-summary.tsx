import type { ReactNode } from "react";
import type { PastOutcome } from "@/lib/schemas/results/desk";
import { counted, listed } from "@/lib/text";
import { figure, fixed, percent, roughMoney } from "../format";
import { Figures, type HeadlineFigure } from "../ui/figures";
import { Notice } from "../ui/notice";
import { TextLink } from "../ui/text-link";
import { isMeasurable, MEASURES, rangeText, type Measure } from "./gain";

const AMOUNTS: Record<Measure, (size: number) => string> = {
  passengers: (size) => counted(Math.round(size), "passenger"),
  loadFactor: (size) => `${fixed(100 * size, 2)} points of load`,
  revenue: (size) => `${roughMoney(size)} in revenue`,
};

function verdictOf(gain: NonNullable<PastOutcome["gain"]>): string {
  const amounts = (sign: number): string[] =>
    (Object.keys(AMOUNTS) as Measure[]).flatMap((measure) => {
      const range = gain[measure];
      return range && isMeasurable(measure, range) && sign * range.estimate > 0
        ? AMOUNTS[measure](sign * range.estimate)
        : [];
    });
  const [gained, lost] = [amounts(1), amounts(-1)];
  const parts = [
    gained.length > 0 && `gained about ${listed(gained)}`,
    lost.length > 0 && `lost about ${listed(lost)}`,
  ].filter(Boolean);
  return parts.length === 0
    ? "The plans made no measurable gain on first come, and no measurable loss."
    : `Against first come, the plans ${parts.join(", and ")}.`;
}

export function ResultsSummary({ total }: { total: PastOutcome }): ReactNode {
  const { departures, passengers, loadFactor, revenue, withFares, refused, gain } = total;
  function gainOf(measure: Measure): HeadlineFigure | false {
    const range = gain?.[measure];
    if (!range) return false;
    const { name, show } = MEASURES[measure];
    return {
      label: `${name} gained`,
      value: isMeasurable(measure, range) ? show(range.estimate) : "None measurable",
      note: rangeText(measure, range),
    };
  }
  return (
    <>
      <Notice>
        {gain && <b className="font-semibold">{verdictOf(gain)} </b>}
        {counted(departures, "planned departure")} sold {counted(Math.round(passengers), "ticket")} and filled{" "}
        {percent(loadFactor)} of the seats.{" "}
        {gain && (
          <>
            Gains and refusals are <TextLink href="/manual/network#what-control-earned">estimates</TextLink>,
            since refused requests are not seen.
          </>
        )}
      </Notice>
      <Figures
        items={[
          gainOf("passengers"),
          gainOf("loadFactor"),
          gainOf("revenue"),
          refused !== null && { label: "Refused", value: `About ${figure(refused)}` },
          revenue !== null && {
            label: "Revenue",
            value: roughMoney(revenue),
            note: `${figure(withFares)} of ${counted(departures, "departure")} ${withFares === 1 ? "has" : "have"} fares`,
          },
          {
            label: "Forecast error",
            value: percent(total.forecastError),
            note: "over station pairs, as a share of sales",
          },
        ]}
      />
    </>
  );
}
