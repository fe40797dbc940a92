import { areSameNumbers, largest, zeros } from "@/lib/collections";
import type { Planning } from "../allocate/planning";
import { leastQuota, mostQuota } from "../limits/applied-limits";
import { withCheaper } from "../network/buckets";
import type { DepartureInputs } from "../network/departure-inputs";
import { sellAlike } from "../network/line";
import { indexByPair, segmentLoads, stationPair, ticketsOf } from "../network/tickets";
import { carryControls } from "./carry-controls";
import { firstComeControls, isCapKept, type Controls } from "./controls";
import { cutQuotas } from "./cut-quotas";
import { fitsSales, refundedSeats } from "./sales-fit";

/**
 * Why what is on sale differs from the plan in force. `sales` have overtaken its quotas, or been refunded. `outrun` is for a
 * plan that came back to a sale that had moved on, so that only its limits hold.
 */
export const CUT_REASONS = ["stops", "seats", "limits", "outrun", "lapsed", "sales"] as const;
export type CutReason = (typeof CUT_REASONS)[number];

/** A departure as it is now, without its demand. The limits have its sales in them. On the plan's own stops, it has the plan's buckets. */
export type DepartureNow = Pick<Planning, "stops" | "tickets" | "limits" | "strays">;

export interface PlanInForce {
  inputs: Pick<DepartureInputs, "stops" | "tickets" | "strays">;
  controls: Controls;
  isRigid: boolean;
  hasLapsed: boolean;
  isOutrun: boolean;
  isReleased: boolean;
}

export interface Fitted {
  controls: Controls;
  /** Empty if the plan's own controls are on sale. */
  cuts: CutReason[];
}

/** With no plan, seats sell first come, within the planner's limits. */
export function controlsWithoutPlan(now: DepartureNow): Controls {
  const open = firstComeControls(now);
  const minimums = minimumsOf(now);
  const quotas = cutQuotas(now.tickets, open, minimums, minimums);
  return { ...open, quotas, planned: quotas };
}

/**
 * What is on sale under a plan. It never offers more seats than the departure has now or than the plan did, and never keeps
 * seats in a way that lets nobody buy them. It needs no forecast, so it can be worked out as an edit commits.
 */
export function fitControls(plan: PlanInForce, now: DepartureNow): Fitted {
  const { tickets } = now;
  const open = firstComeControls(now);
  const carried = carriedTo(plan, now);
  const seatsOnSale = open.seatsOnSale.map((seats, segment) =>
    Math.min(seats, carried.seatsOnSale[segment]!),
  );
  const newCaps = open.caps.filter((cap) => !isCapKept(carried, cap));

  const areStopsAlike = sellAlike(plan.inputs.stops, now.stops);
  const holds: Record<CutReason, boolean> = {
    stops: !areStopsAlike,

    seats: areStopsAlike && !areSameNumbers(seatsOnSale, plan.controls.seatsOnSale),
    limits: !keepsLimits(carried, open),
    outrun: plan.isOutrun,
    lapsed: plan.hasLapsed && !plan.isOutrun && hasWorkedOutCeilings(carried, open),
    sales: !plan.isOutrun && areStopsAlike && !fitsSales(tickets, carried, open.sold, plan.isReleased),
  };
  const cuts = CUT_REASONS.filter((reason) => holds[reason]);
  if (cuts.length === 0) return { controls: plan.controls, cuts };

  const within = { seatsOnSale, sold: open.sold, caps: [...carried.caps, ...newCaps] };
  const minimums = minimumsOf(now);
  const refunded = refundedSeats(carried, open.sold);
  const most = mostOf(now);
  const cut = (amounts: readonly number[]): number[] =>
    cutQuotas(
      tickets,
      within,
      amounts.map((seats, ticket) => Math.min(seats, most[ticket]!)),
      minimums,
    );
  const quotas = cut(
    plan.isOutrun
      ? minimums
      : carried.quotas.map((quota, ticket) =>
          Math.max(quota - refunded[ticket]!, Math.min(quota, minimums[ticket]!)),
        ),
  );
  const [sold, kept] = [withCheaper(tickets, open.sold), withCheaper(tickets, quotas)];
  // Ceilings were set for a fuller train, so every ticket that crosses the refunded seats may try for them.
  const loads = segmentLoads(seatsOnSale.length, tickets, open.sold);
  const freed = segmentLoads(loads.length, tickets, refunded).map((seats, segment) =>
    Math.min(seats, seatsOnSale[segment]! - loads[segment]!),
  );
  const ceilings = tickets.map(({ from, to }, ticket) => {
    // A ceiling kept room for other tickets, which other stops may not have.
    if (plan.isOutrun || plan.hasLapsed || !areStopsAlike) return open.ceilings[ticket]!;
    const least = sold[ticket]! + largest(freed.slice(from, to));
    return Math.min(
      Math.max(least, (plan.isRigid ? kept : carried.ceilings)[ticket]!),
      open.ceilings[ticket]!,
    );
  });
  return { controls: { ...carried, ...within, quotas, ceilings, planned: cut(carried.planned) }, cuts };
}

/** Whether some controls keep within the ceilings and caps that the planner's own limits give. */
export function keepsLimits(controls: Controls, own: Pick<Controls, "ceilings" | "caps">): boolean {
  return (
    own.caps.every((cap) => isCapKept(controls, cap)) &&
    controls.ceilings.every((ceiling, ticket) => ceiling <= own.ceilings[ticket]!)
  );
}

/** Whether any ceiling is lower than the planner's own limits make it. */
export function hasWorkedOutCeilings({ ceilings }: Controls, own: Pick<Controls, "ceilings">): boolean {
  return ceilings.some((ceiling, ticket) => ceiling < own.ceilings[ticket]!);
}

/** A station pair that the plan did not know sells from the pool, and seats come back as stray tickets are refunded. */
function carriedTo({ inputs, controls }: PlanInForce, now: DepartureNow): Controls {
  const withStrays = controls.seatsOnSale.map((seats, segment) => seats + (inputs.strays?.[segment] ?? 0));
  const carried = carryControls({ ...controls, seatsOnSale: withStrays }, inputs, now);
  const seatsOnSale = carried.seatsOnSale.map((seats, segment) =>
    Math.max(0, seats - (now.strays?.[segment] ?? 0)),
  );
  if (sellAlike(inputs.stops, now.stops)) return { ...carried, seatsOnSale };
  const known = indexByPair(inputs.stops, ticketsOf(inputs.stops));
  const ceilings = now.tickets.map((ticket, index) =>
    known.has(stationPair(now.stops, ticket)) ? carried.ceilings[index]! : Infinity,
  );
  return { ...carried, seatsOnSale, ceilings };
}

function minimumsOf({ tickets, limits }: DepartureNow): number[] {
  const minimums = zeros(tickets.length);
  for (const limit of limits.tickets) minimums[limit.ticket] = Math.min(leastQuota(limit), mostQuota(limit));
  return minimums;
}

function mostOf({ tickets, limits }: DepartureNow): number[] {
  const most = tickets.map(() => Infinity);
  for (const limit of limits.tickets) most[limit.ticket] = mostQuota(limit);
  return most;
}
