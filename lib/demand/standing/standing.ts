import { largest, sum } from "@/lib/collections";
import { InputError } from "@/lib/errors";
import { allocate } from "@/lib/rail/allocate/allocate";
import { planningOf, type Planning } from "@/lib/rail/allocate/planning";
import { controlsOn } from "@/lib/rail/controls/carry-controls";
import {
  areSameControls,
  closedControls,
  controlsOf,
  firstComeControls,
  isReleasedBy,
  type Controls,
} from "@/lib/rail/controls/controls";
import { serveClaims } from "@/lib/rail/controls/serve-claims";
import { sellableSeats } from "@/lib/rail/limits/resolve-limits";
import { segmentLoads } from "@/lib/rail/network/tickets";
import type { Policy } from "@/lib/rail/policy/policy";
import { isSilent } from "../bookings/word-of-sales";
import { LEAST_DIFFERENCE } from "../sales/against-first-come";
import { likelySales, type Sales } from "../sales/likely-sales";
import { CAUSES, type Cause } from "./causes";
import { chancesOf } from "./chances";
import { harmsOf } from "./harms";
import type { Gain, SegmentStanding, Situation, StandingFigures } from "./situation";

export interface Standing extends StandingFigures {
  /** The most pressing first. */
  causes: Cause[];
}

/** Stands for demand on a segment that has no seats. */
const MAX_LOAD = 99;

/**
 * Sets a departure beside its controls. Its page, Today and the fleet grid all show this. Simulating its sale takes most
 * of the time, and can be left out for a distant one.
 */
export async function standingOf(situation: Situation, { simulates = true } = {}): Promise<Standing> {
  const { departure, runs, lack, onSale, policy } = situation;
  const { inputs } = departure;
  const planning = planningOf(
    inputs,
    { ...situation.limits, parameters: { farePerKm: policy.parameters.farePerKm } },
    { lenient: true },
  );
  const open = firstComeControls(planning);
  const controls = !runs
    ? { ...closedControls(inputs.seats.length, planning.tickets.length), sold: open.sold }
    : onSale
      ? controlsOn({ ...planning, sold: open.sold }, onSale)
      : open;
  const segments = segmentsOf(situation, planning, controls);
  const isKnown = runs && lack === undefined;

  const next = isKnown ? await nextControls(situation, planning, simulates) : undefined;
  const fault = situation.fault ?? (next instanceof InputError ? next.message : undefined);
  const rivals = next && !(next instanceof InputError) && !areSameControls(next, controls) ? [next] : [];
  const sales =
    isKnown && simulates
      ? likelySales(planning, [controls, ...rivals], departure.expected.saleModel().curves, {
          withSureSeats: true,
        })
      : null;
  const [likely = null, after] = sales?.plans ?? [];
  const figures = {
    planning,
    controls,
    segments,
    load: isKnown ? loadOf(planning) : null,
    likely,
    refused: likely?.refused ?? (isKnown ? refusedOnPaper(planning, controls) : 0),
    gain: likely && after ? gainOf(policy, likely, after) : null,
  };
  const causes = [
    ...harmsOf({ ...situation, fault }, figures),
    ...(runs ? chancesOf(situation, figures) : []),
  ];
  return { ...figures, causes: causes.sort((a, b) => CAUSES.indexOf(a.kind) - CAUSES.indexOf(b.kind)) };
}

function refusedOnPaper(planning: Planning, controls: Controls): number {
  const sold = serveClaims(planning, controls);
  return sum(planning.claims.map((claim, ticket) => Math.max(0, claim - sold[ticket]!)));
}

function segmentsOf(
  { departure: { inputs }, limits, runs }: Situation,
  { tickets, claimLoads }: Planning,
  controls: Controls,
): SegmentStanding[] {
  const { seats, strays, daysBefore = Infinity } = inputs;
  const sellable = sellableSeats(inputs, limits.limits);
  const sold = segmentLoads(seats.length, tickets, controls.sold);
  const held = isReleasedBy(controls, daysBefore)
    ? sold
    : segmentLoads(seats.length, tickets, controls.quotas);
  return controls.seatsOnSale.map((onSale, segment) => {
    const [own, stray] = [sold[segment]!, strays?.[segment] ?? 0];
    const taken = Math.max(own, Math.min(onSale, held[segment]!));
    return {
      seats: runs ? seats[segment]! : 0,
      onSale,
      sold: own + stray,
      kept: taken - own,
      free: Math.max(0, onSale - taken),
      oversold: Math.max(0, own + stray - (runs ? sellable[segment]! : 0)),
      demand: claimLoads[segment]! + stray,
    };
  });
}

function loadOf({ seats: all, limits, tickets, demand, strays }: Planning): number {
  const seats = all.map((count, segment) => Math.max(0, count - limits.blocked[segment]!));
  const loads = segmentLoads(seats.length, tickets, demand).map(
    (load, segment) => load + (strays?.[segment] ?? 0),
  );
  return Number(
    largest(
      loads.map((load, segment) => (load > 1e-9 ? Math.min(MAX_LOAD, load / seats[segment]!) : 0)),
    ).toFixed(3),
  );
}

/** What the main action would put on sale: the draft that waits, or else a new plan. An InputError says why there can be none. */
async function nextControls(
  { departure, draft, policy, heardOn, today }: Situation,
  now: Planning,
  isWanted: boolean,
): Promise<Controls | InputError | undefined> {
  if (draft) return controlsOn(now, draft);
  try {
    const planning = planningOf(departure.inputs, policy);
    // Ceilings from bookings that have stopped would lapse as they were published.
    if (!isWanted || (heardOn && isSilent(heardOn, today))) return undefined;
    return controlsOf(planning, await allocate(planning, policy.rule));
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function gainOf({ rule }: Policy, now: Sales, after: Sales): Gain {
  const measure = ({ passengers, revenue, loadFactor }: Sales): number =>
    (rule.includes("revenue") ? revenue : rule.includes("load") ? loadFactor : passengers) ?? 0;
  const worth = measure(now) > 0 ? (measure(after) / measure(now) - 1) * now.passengers : after.passengers;
  return {
    passengers: after.passengers - now.passengers,
    revenue: now.revenue === null ? null : after.revenue! - now.revenue,
    loadFactor: (after.loadFactor ?? 0) - (now.loadFactor ?? 0),
    worth: worth >= Math.max(1, LEAST_DIFFERENCE * now.passengers) ? worth : 0,
  };
}
