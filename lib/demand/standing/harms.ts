import { largest, sum } from "@/lib/collections";
import { segmentName } from "@/lib/rail/network/line";
import { daysBetween } from "@/lib/service-date";
import { capitalised, counted, withoutFigures } from "@/lib/text";
import { describeStrays, isSilent } from "../bookings/word-of-sales";
import type { Cause } from "./causes";
import type { Situation, StandingFigures } from "./situation";

/** What is wrong with a departure, whatever its demand turns out to be. */
export function harmsOf(situation: Situation, { segments, controls }: StandingFigures): Cause[] {
  const { departure, runs, lack, strays = [], heardOn, today, plan } = situation;
  const strayCount = sum(strays.map(({ sold }) => sold));
  const holders = sum(controls.sold) + strayCount;
  if (!runs)
    return holders > 0
      ? [
          {
            kind: "cancelled",
            text: `It does not run, but ${counted(holders, "passenger holds", "passengers hold")} a ticket.`,
            detail: holders,
            people: holders,
          },
        ]
      : [];

  const excess = largest(segments.map(({ oversold }) => oversold));
  const worst = segments.findIndex(({ oversold }) => oversold === excess);
  const others = segments.filter(({ oversold }) => oversold > 0).length - 1;
  // A train with no seats or no demand is trouble only once someone relies on it. The fleet grid marks the others.
  const fault = (plan || heardOn ? lack : undefined) ?? situation.fault;
  const causes: (Cause | false)[] = [
    excess > 0 && {
      kind: "oversold",
      text: `${segmentName(departure.inputs.stops, worst)} has ${segments[worst]!.sold.toLocaleString("en-GB")} sold for ${counted(segments[worst]!.sold - excess, "seat")}: ${excess.toLocaleString("en-GB")} too many.${others > 0 ? ` ${counted(others, "other segment is", "other segments are")} oversold too.` : ""}`,
      detail: excess,
      people: excess,
    },
    strayCount > 0 && {
      kind: "strays",
      text: describeStrays(strays),
      detail: strayCount,
      people: strayCount,
    },
    fault !== undefined && {
      kind: "unplanned",
      text: `${capitalised(fault).replace(/[^.?]$/, "$&.")} Until that is mended, it gets no new plan.`,
      detail: withoutFigures(fault),
    },
    heardOn !== undefined &&
      isSilent(heardOn, today) && {
        kind: "silent",
        text: `No bookings have arrived for ${counted(daysBetween(heardOn, today), "day")}.`,
        detail: heardOn,
      },
  ];
  return causes.filter((cause) => cause !== false);
}
