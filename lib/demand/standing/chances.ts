import { indexesWhere, sum } from "@/lib/collections";
import { describeCuts } from "@/lib/rail/controls/describe-cuts";
import { segmentName } from "@/lib/rail/network/line";
import { daysBetween } from "@/lib/service-date";
import { counted, listed, listedFew } from "@/lib/text";
import { expectedBookings, type ExpectedBookings } from "../sales/booking-pace";
import type { Cause } from "./causes";
import type { Situation, StandingFigures } from "./situation";

/** A segment is about to fill once this share of its seats is sold, and more passengers are expected than it has. */
const NEARLY_FULL = 0.85;
/** A departure is crowded if it is likely to refuse this share of those who ask, and at least so many. */
const CROWDED_SHARE = 0.05;
const LEAST_REFUSED = 5;
const NAMED_SEGMENTS = 2;

/** What waits for a departure that runs, and why another plan might do better. */
export function chancesOf(situation: Situation, figures: StandingFigures): Cause[] {
  const { draft, plan } = situation;
  const { gain, planning } = figures;
  const refused = Math.round(figures.refused);
  const gains = (gain?.worth ?? 0) > 0;
  const isCrowded = refused >= Math.max(LEAST_REFUSED, CROWDED_SHARE * sum(planning.claims));
  const isQuiet = !gains && !isCrowded;
  const refusal = `refuse about ${counted(refused, "passenger")}`;
  // It comes back from being set aside when the refusals double.
  const detail = Math.floor(Math.log2(1 + refused));
  const all: (Cause | false | undefined)[] = [
    draft && { kind: "waiting", text: `Draft ${draft.id} waits to be published.`, detail: draft.id },
    ...(plan ? cutCauses(plan) : []),
    ...salesCauses(situation, figures),
    plan &&
      plan.changes.length > 0 && {
        kind: "stale",
        text: `Its ${listed(plan.changes)} changed since its plan was made.`,
        // Bookings and forecasts move every day, which matters only if planning again would help.
        isQuiet: !gains && plan.changes.every((input) => input === "bookings" || input === "demand"),
      },
    !plan &&
      refused > 0 && {
        kind: "no-plan",
        text: `It has no plan, and is likely to ${refusal}.`,
        detail,
        isQuiet,
      },
  ];
  const causes = all.filter((cause) => cause !== false && cause !== undefined);
  return plan && !isQuiet && causes.every((cause) => cause.isQuiet)
    ? [...causes, { kind: "crowded", text: `Under its plan it is likely to ${refusal}.`, detail }]
    : causes;
}

function cutCauses({ id, cuts, lapseDate }: NonNullable<Situation["plan"]>): Cause[] {
  // Fitting quotas to sales is routine, and needs nobody.
  const cut = describeCuts(cuts.filter((reason) => reason !== "lapsed" && reason !== "sales"));
  return [
    ...(cut
      ? [
          {
            kind: "cut",
            text: cut,
            detail: `${id} ${cut}`,
          } as const,
        ]
      : []),
    ...(cuts.includes("lapsed")
      ? [{ kind: "lapsed", text: describeCuts(["lapsed"]), detail: `${id} ${lapseDate}` } as const]
      : []),
  ];
}

function salesCauses(
  { departure, heardOn, lack }: Situation,
  { segments }: StandingFigures,
): (Cause | false)[] {
  const { sale, expected, inputs, date } = departure;
  if (!sale || !heardOn || lack) return [];
  // Bookings that were heard of on some day lie between what is expected at its start and at its end.
  const daysBefore = daysBetween(heardOn, date!);
  const forecast = { demand: expected.demand, variance: expected.variance ?? expected.demand };
  const [morning, evening] = [daysBefore, daysBefore - 1].map((days) =>
    expectedBookings(forecast, expected.saleModel().curves, days),
  ) as [ExpectedBookings, ExpectedBookings];
  const sold = sum(sale.sold);
  const against = `${sold.toLocaleString("en-GB")} sold, where about ${Math.round(morning.expected).toLocaleString("en-GB")} were expected by now.`;

  const left = segments.map(({ kept, free }) => kept + free);
  const wanted = indexesWhere(
    segments,
    ({ demand, sold: taken }, segment) => demand - taken > Math.max(0, left[segment]!),
  );
  const full = wanted
    .filter((segment) => left[segment]! <= 0)
    .map((segment) => segmentName(inputs.stops, segment));
  const [filling] = wanted
    .filter((segment) => left[segment]! <= (1 - NEARLY_FULL) * segments[segment]!.onSale)
    .sort((a, b) => left[a]! - left[b]!);
  return [
    filling !== undefined && {
      kind: "filling",
      text:
        full.length > 0
          ? `${listedFew(full, NAMED_SEGMENTS, "other segment")} ${full.length === 1 ? "is" : "are"} full, and more passengers are expected.`
          : `${segmentName(inputs.stops, filling)} is about to fill, with ${counted(left[filling]!, "seat")} left.`,
      detail: full.length > 0 ? "full" : "",
    },
    sold > evening.high && { kind: "fast", text: `It is selling fast: ${against}` },
    // A waiting list, stray tickets, or tickets that have been stopped, explain slow sales.
    sold + sum(sale.waitlisted) < morning.low &&
      !inputs.strays &&
      !Array.from(sale.wasClosed ?? []).some(Boolean) &&
      Math.min(...left) > 0 && { kind: "slow", text: `It is selling slowly: ${against}` },
  ];
}
