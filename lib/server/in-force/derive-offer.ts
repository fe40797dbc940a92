import { areSameNumbers, sumOver, zeros } from "@/lib/collections";
import type { Departure } from "@/lib/demand/departure/departure";
import { areLaidOutAlike, carryControls, carryFigures } from "@/lib/rail/controls/carry-controls";
import { firstComeControls, isReleasedBy, type Controls } from "@/lib/rail/controls/controls";
import {
  controlsWithoutPlan,
  fitControls,
  hasWorkedOutCeilings,
  type DepartureNow,
} from "@/lib/rail/controls/fit-controls";
import { lapseDate, type Lapse } from "@/lib/rail/controls/lapse";
import { fitsSales } from "@/lib/rail/controls/sales-fit";
import { limitsThatHold } from "@/lib/rail/limits/with-sales";
import { pairsIn, withCheaper } from "@/lib/rail/network/buckets";
import { ticketsIn, type DepartureInputs } from "@/lib/rail/network/departure-inputs";
import type { Ticket } from "@/lib/rail/network/line";
import { segmentLoads } from "@/lib/rail/network/tickets";
import { hasLimits } from "@/lib/rail/policy/date-limits";
import { FIRST_COME, type Policy, type Terms } from "@/lib/rail/policy/policy";
import { settingsOf } from "@/lib/schemas/plan-settings";
import { limitsInForce } from "../departures/departure-terms";
import type { StoredClass } from "../network/trains";
import type { Cut } from "../stored-plans/cuts";
import type { StoredPlan } from "../stored-plans/stored-plan";

/** What a departure should have on sale. Without a cut, that is the plan's own controls, or with no plan all its seats. */
export interface Derived {
  cut: Cut | undefined;
  lapse: Lapse | null;
}

/** The date on which a plan's ceilings lapse, if they were worked out from bookings and the train does not leave first. */
export function lapseDateOf({
  date,
  heardOn,
  terms: { selling },
}: Pick<StoredPlan, "date" | "heardOn" | "terms">): string | null {
  return date && heardOn && (selling.ceilings || selling.rigid) ? lapseDate(date, heardOn) : null;
}

export function hasLapsed(plan: Parameters<typeof lapseDateOf>[0], today: string): boolean {
  const date = lapseDateOf(plan);
  return date !== null && date <= today;
}

/**
 * A departure as it is now, under the limits in force. Bookings that name no bucket are divided by a guess, so a pair that has
 * sold as many as when some controls were made is taken to be divided as it was then.
 */
export function departureNow(
  departure: Departure,
  limits: Terms,
  made?: Pick<StoredPlan, "inputs" | "controls">,
): DepartureNow {
  let { inputs } = departure;
  const tickets = ticketsIn(inputs);
  if (made && inputs.sold && departure.notes.length > 0 && areLaidOutAlike(made.inputs, inputs)) {
    const [now, then] = [inputs.sold, made.controls.sold];
    const sold = pairsIn(tickets).flatMap((members) =>
      members.map((ticket) => (sumOver(members, now) === sumOver(members, then) ? then : now)[ticket]!),
    );
    inputs = { ...inputs, sold };
  }
  return { ...inputs, tickets, limits: limitsThatHold(inputs, tickets, limits) };
}

/** Whether some controls can go on as they are, with what the departure has sold now. */
export function suitsSales(
  departure: Departure,
  offer: Pick<StoredPlan, "inputs" | "controls" | "terms">,
): boolean {
  const now = departureNow(departure, limitsInForce(departure, offer, undefined), offer);
  const controls = carryControls(offer.controls, offer.inputs, now);
  return fitsSales(now.tickets, controls, firstComeControls(now).sold, isReleasedFor(departure, controls));
}

const isReleasedFor = ({ inputs }: Departure, controls: Controls): boolean =>
  isReleasedBy(controls, inputs.daysBefore ?? Infinity);

export function offerUnderPlan(
  departure: Departure,
  plan: StoredPlan,
  trainClass: StoredClass,
  today: string,
): Derived {
  const now = departureNow(departure, limitsInForce(departure, plan, undefined), plan);
  const { controls, cuts } = fitControls(
    {
      ...plan,
      isRigid: Boolean(plan.terms.selling.rigid),
      hasLapsed: hasLapsed(plan, today),
      isReleased: isReleasedFor(departure, plan.controls),
    },
    now,
  );
  const [date, own] = [lapseDateOf(plan), firstComeControls(now)];
  const lapse = date && hasWorkedOutCeilings(controls, own) ? { date, ceilings: own.ceilings } : null;
  if (cuts.length === 0) return { cut: undefined, lapse };
  const { settings, terms } = plan;
  const inputs = { ...layoutOf(departure), ...carryFigures(plan.inputs, now) };
  return {
    cut: {
      inputs,
      controls,
      pool: poolOf(now.tickets, controls),
      settings,
      terms,
      coaches: plan.coaches && trainClass.coaches,
      cuts,
    },
    lapse,
  };
}

export function offerWithoutPlan(departure: Departure, saved: Policy | undefined): Derived {
  const limits = limitsInForce(departure, undefined, saved);
  if (!hasLimits(limits) && !departure.inputs.strays) return { cut: undefined, lapse: null };
  const now = departureNow(departure, limits);
  const controls = controlsWithoutPlan(now);
  const terms = { ...limits, selling: FIRST_COME.selling };
  const inputs = {
    ...layoutOf(departure),
    demand: zeros(now.tickets.length),
    fares: now.tickets.map(() => null),
  };
  return {
    cut: {
      inputs,
      controls,
      pool: poolOf(now.tickets, controls),
      settings: settingsOf(terms),
      terms,
      coaches: undefined,
      cuts: [],
    },
    lapse: null,
  };
}

function layoutOf({
  inputs: { stops, tickets, seats },
}: Departure): Pick<DepartureInputs, "stops" | "tickets" | "seats"> {
  return { stops, ...(tickets && { tickets }), seats };
}

/** Rigid quotas have no pool. */
function poolOf(tickets: readonly Ticket[], { seatsOnSale, quotas, ceilings }: Controls): number[] {
  const isRigid = areSameNumbers(ceilings, withCheaper(tickets, quotas));
  return segmentLoads(seatsOnSale.length, tickets, quotas).map((load, segment) =>
    isRigid ? 0 : Math.max(0, seatsOnSale[segment]! - load),
  );
}
