import type { RuleId } from "@/lib/claims/rules/registry";
import { indexesWhere, sum } from "@/lib/collections";
import type { TripCurves } from "@/lib/demand/bookings/trip-curves";
import { expectedBookings, type ExpectedBookings } from "@/lib/demand/sales/booking-pace";
import { firstComeRun } from "@/lib/demand/sales/first-come";
import { likelySales } from "@/lib/demand/sales/likely-sales";
import { FARE_UNITS, takingsCounter, type Takings } from "@/lib/demand/sales/takings";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf, type Planning } from "@/lib/rail/allocate/planning";
import { firstComeControls, type Controls } from "@/lib/rail/controls/controls";
import { serveClaims } from "@/lib/rail/controls/serve-claims";
import { limitsFitting } from "@/lib/rail/limits/station-needs";
import { hasFares } from "@/lib/rail/network/departure-inputs";
import { segmentName } from "@/lib/rail/network/line";
import { segmentLoads } from "@/lib/rail/network/tickets";
import { chosenPolicy } from "@/lib/rail/policy/aims";
import { NO_TERMS, policyOf, type Policy, type Terms } from "@/lib/rail/policy/policy";
import { isFirstCome } from "@/lib/rail/policy/selling";
import { CAUSES, type DepartureStanding } from "@/lib/schemas/results/desk";
import { daysBetween, today, toUtcDate } from "@/lib/service-date";
import { counted, listed } from "@/lib/text";
import type { Store } from "../db/database";
import { termsUnder } from "../departures/departure-terms";
import type { Departure } from "../departures/load-departure";
import { changedInputs } from "../plans/changed-inputs";
import { loadPolicies } from "../policies/load-policies";
import { planInForce } from "../stored-plans/find-plans";
import { controlsOn } from "../stored-plans/judge-plan";
import { loadPlan, type StoredPlan } from "../stored-plans/stored-plan";

/** A segment is about to fill once this share of its seats is sold, and more passengers are expected than it has. */
const NEARLY_FULL = 0.85;

/** A coming departure as it stands. */
export interface Examined {
  standing: DepartureStanding;
  planning: Planning;
  controls: Controls;
  inForce: StoredPlan | undefined;
  policy: Policy & Terms;
}

export async function examineDeparture(
  store: Store,
  departure: Departure,
  curves: TripCurves,
): Promise<Examined> {
  const { train, trainClass, inputs, provenance } = departure;
  const date = provenance.date!;
  const planId = await planInForce(store, train, trainClass.id, date);
  const inForce = planId === null ? undefined : await loadPlan(store, planId);
  const saved = (await loadPolicies(store, [trainClass.id])).get(trainClass.id);
  // The limits of the plan in force that still hold are its date's, which every plan obeys.
  const policy =
    saved ??
    (inForce
      ? { ...policyOf(inForce.rule, inForce.terms), limits: inForce.date ? {} : inForce.terms.limits }
      : chosenPolicy({ aim: "load" }, NO_TERMS));
  const planning = planningOf(
    inputs,
    termsUnder(departure, { ...policy, selling: {}, limits: limitsFitting(train.stops, policy).limits }),
  );
  const controls = inForce ? controlsOn(planning, inForce) : firstComeControls(planning);

  const count = takingsCounter(planning);
  const now = count(
    inForce && !isFirstCome(inForce.terms.selling)
      ? serveClaims(planning, controls)
      : firstComeRun(planning, curves).exact,
  );
  const best = async (rule: RuleId): Promise<Takings> => count((await allocate(planning, rule)).quotas);
  const draft = await store.db.plan.findFirst({
    where: { classId: trainClass.id, date: toUtcDate(date), status: "draft", id: { gt: planId ?? 0 } },
    orderBy: { id: "desc" },
    select: { id: true },
  });
  const changes = inForce ? (await changedInputs(store, [inForce]))[0]! : [];
  const turnedAway = Math.round(sum(planning.claims) - now.passengers);

  const causes: (DepartureStanding["causes"][number] | false)[] = [
    ...salesCauses(departure, planning, curves),
    draft !== null && { kind: "waiting", text: `Draft ${draft.id} waits to be published.` },
    changes.length > 0 && { kind: "stale", text: `Its ${listed(changes)} changed since its plan was made.` },
    !inForce &&
      turnedAway > 0 && {
        kind: "no-plan",
        text: `It has no plan, and would turn away about ${counted(turnedAway, "passenger")}.`,
      },
  ];
  const standing = {
    trainId: train.id,
    trainName: train.name,
    className: trainClass.name,
    date,
    causes: causes
      .filter((cause) => cause !== false)
      .sort((a, b) => CAUSES.indexOf(a.kind) - CAUSES.indexOf(b.kind)),
    passengersToGain: Math.max(0, Math.round((await best("max-passengers")).passengers - now.passengers)),
    revenueToGain: hasFares(planning)
      ? Math.max(0, ((await best("revenue")).revenue - now.revenue) / FARE_UNITS)
      : null,
    likelyPassengers: likelySales(planning, [controls], curves)?.plans[0]!.passengers ?? null,
    sold: provenance.bookings?.sold ?? null,
    planId,
    draftId: draft?.id ?? null,
  };
  return { standing, planning, controls, inForce, policy };
}

function salesCauses(
  { onSale, provenance }: Departure,
  planning: Planning,
  curves: TripCurves,
): (DepartureStanding["causes"][number] | false)[] {
  if (!onSale) return [];
  const { sold, waitlisted, heardOn } = provenance.bookings!;
  const { stops, tickets, limits, claimLoads } = planning;
  // Bookings that were heard of on some day lie between what is expected at its start and at its end.
  const daysBefore = daysBetween(heardOn, provenance.date!);
  const [morning, evening] = [daysBefore, daysBefore - 1].map((days) =>
    expectedBookings(onSale.expected, curves, days),
  ) as [ExpectedBookings, ExpectedBookings];
  const against = `${counted(sold + waitlisted, "booking")}, where about ${Math.round(morning.expected).toLocaleString("en-GB")} were expected by now.`;
  const left = segmentLoads(limits.sellable.length, tickets, planning.sold!).map(
    (load, segment) => limits.sellable[segment]! - load,
  );
  const [filling] = indexesWhere(
    left,
    (seats, segment) =>
      seats > 0 &&
      seats <= (1 - NEARLY_FULL) * limits.sellable[segment]! &&
      claimLoads[segment]! > limits.sellable[segment]!,
  ).sort((a, b) => left[a]! - left[b]!);

  return [
    daysBetween(heardOn, today()) > 1 && {
      kind: "silent",
      text: `No bookings have arrived for ${counted(daysBetween(heardOn, today()), "day")}.`,
    },
    filling !== undefined && {
      kind: "filling",
      text: `${segmentName(stops, filling)} is about to fill, with ${counted(left[filling]!, "seat")} left.`,
    },
    sold + waitlisted > evening.high && { kind: "fast", text: `It is selling fast: ${against}` },
    // Tickets that have been stopped explain slow sales.
    sold + waitlisted < morning.low &&
      !onSale.bookings.tally.soldOut.includes(1) &&
      Math.min(...left) > 0 && { kind: "slow", text: `It is selling slowly: ${against}` },
  ];
}
