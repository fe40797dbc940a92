import type { Planning } from "@/lib/rail/allocate/planning";
import { controlsOn } from "@/lib/rail/controls/carry-controls";
import { isReleasedBy, type Controls } from "@/lib/rail/controls/controls";
import { describeCuts } from "@/lib/rail/controls/describe-cuts";
import { CUT_REASONS, type CutReason } from "@/lib/rail/controls/fit-controls";
import { leastQuota } from "@/lib/rail/limits/applied-limits";
import { ticketName } from "@/lib/rail/network/line";
import { listed, listedFew } from "@/lib/text";
import type { Snapshot } from "../db/database";
import type { StoredDeparture } from "../departures/load-departure";
import { planOnSale, type Offer } from "../stored-plans/offers";
import { cutForRival } from "../stored-plans/plan-within";

/** The plan in force, as it would sell on the departure that is being compared. */
export interface PlanBesideRules {
  plan: Offer;
  controls: Controls;
  /** How it fails to fit that departure, in a sentence. Such a plan is never recommended. */
  misfit: string | null;
}

const NAMED_LIMITS = 2;

export async function planBesideRules(
  store: Snapshot,
  { train, trainClass, inputs, provenance }: StoredDeparture,
  planning: Planning,
): Promise<PlanBesideRules | undefined> {
  const plan = await planOnSale(store, train, trainClass.id, provenance.date ?? null);
  if (!plan) return undefined;
  // What is on sale has made room for today's stray tickets already.
  const held = { ...plan, inputs: { ...plan.inputs, strays: inputs.strays } };
  const cut = cutForRival(held, inputs, planning.terms);
  const controls = cut?.controls ?? controlsOn(planning, held);
  const cuts = CUT_REASONS.filter(
    (reason) => reason !== "sales" && [...plan.cuts, ...(cut?.cuts ?? [])].includes(reason),
  );
  return {
    plan,
    controls,
    misfit: [describeMisfit(cuts), describeUnkept(planning, controls)].filter(Boolean).join(" ") || null,
  };
}

function describeMisfit(cuts: readonly CutReason[]): string {
  const changed = cuts.filter((reason) => reason !== "lapsed" && reason !== "outrun");
  return changed.length > 0
    ? `It does not fit these ${listed(changed)}, so it is shown cut to fit.`
    : describeCuts(cuts);
}

/** No cut can give a station pair more seats, so minimums and pins are checked apart. */
function describeUnkept(
  { stops, tickets, limits, daysBefore = Infinity }: Planning,
  controls: Controls,
): string | null {
  // After the release no plan keeps any seat.
  if (isReleasedBy(controls, daysBefore)) return null;
  const short = limits.tickets.flatMap((limit) =>
    controls.quotas[limit.ticket]! < leastQuota({ ...limit, sold: undefined })
      ? ticketName(stops, tickets[limit.ticket]!)
      : [],
  );
  return short.length > 0
    ? `It keeps ${listedFew(short, NAMED_LIMITS, "other station pair")} fewer seats than the limits ask.`
    : null;
}
