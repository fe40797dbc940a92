import { areSameNumbers, sumOver, zeros } from "@/lib/collections";
import { departureOf } from "@/lib/demand/departure/departure";
import { carryControls, carryFigures } from "@/lib/rail/controls/carry-controls";
import { firstComeControls, isReleasedBy, type Controls } from "@/lib/rail/controls/controls";
import {
  controlsWithoutPlan,
  fitControls,
  hasWorkedOutCeilings,
  keepsLimits,
  type DepartureNow,
} from "@/lib/rail/controls/fit-controls";
import { lapseDate, type Lapse } from "@/lib/rail/controls/lapse";
import { fitsSales } from "@/lib/rail/controls/sales-fit";
import { limitsThatHold } from "@/lib/rail/limits/with-sales";
import { hasBuckets, pairsIn, withCheaper } from "@/lib/rail/network/buckets";
import { carryLoads } from "@/lib/rail/network/carry-seats";
import { ticketsIn, type DepartureInputs } from "@/lib/rail/network/departure-inputs";
import { sellAlike, stationsOf, type Stop, type Ticket } from "@/lib/rail/network/line";
import { indexByPair, segmentLoads, stationPair, ticketsOf } from "@/lib/rail/network/tickets";
import { hasLimits } from "@/lib/rail/policy/date-limits";
import { FIRST_COME, type Policy } from "@/lib/rail/policy/policy";
import { settingsOf } from "@/lib/schemas/plan-settings";
import { limitsInForce } from "../departures/departure-terms";
import type { StoredRecord } from "../departures/load-record";
import type { Cut } from "../stored-plans/cuts";
import type { StoredPlan } from "../stored-plans/stored-plan";

/** What a departure should have on sale. Without a cut, that is the plan's own controls, or with no plan all its seats. */
export interface Derived {
  cut: Cut | undefined;
  lapse: Lapse | null;
}

/** The date on which a plan's ceilings lapse, if they were worked out from bookings and the train does not leave first. */
function lapseDateOf({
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

/** One of a class's departures, on the day of asking. A date of null is any day. */
export interface Occasion {
  record: StoredRecord;
  date: string | null;
  today: string;
}

type Made = Pick<StoredPlan, "inputs" | "controls" | "terms">;

/**
 * A departure as it is now, under the limits of some controls that were made for it. Those keep the buckets that they were made with,
 * unless the stops have changed. Bookings that name no bucket are divided by a guess, so a pair that has sold as many as it had then
 * is taken to be divided as it was.
 */
export function departureUnder(
  { record, date, today }: Occasion,
  made: Made,
): DepartureNow & DepartureInputs {
  const keepsBuckets = sellAlike(made.inputs.stops, record.stops);
  const departure = departureOf(
    keepsBuckets ? { ...record, bucketed: made.inputs.tickets } : record,
    date ?? undefined,
    today,
  );
  const { inputs } = departure;
  const tickets = ticketsIn(inputs);
  if (!keepsBuckets && !inputs.sold && made.terms.sold?.length)
    inputs.strays = typedStrays(made, inputs.stops);
  if (keepsBuckets && inputs.sold && departure.notes.length > 0) {
    const [now, then] = [inputs.sold, made.controls.sold];
    inputs.sold = pairsIn(tickets).flatMap((members) =>
      members.map((ticket) => (sumOver(members, now) === sumOver(members, then) ? then : now)[ticket]!),
    );
  }
  return {
    ...inputs,
    tickets,
    limits: limitsThatHold(inputs, tickets, limitsInForce(departure, made, undefined)),
  };
}

/** By segment of today's stops: the seats of tickets that were typed in as sold, and whose pair has gone. */
function typedStrays({ inputs, controls }: Made, stops: readonly Stop[]): number[] {
  const [tickets, pairs] = [ticketsIn(inputs), indexByPair(stops, ticketsOf(stops))];
  const gone = tickets.map((ticket, index) =>
    pairs.has(stationPair(inputs.stops, ticket)) ? 0 : controls.sold[index]!,
  );
  return carryLoads(
    stationsOf(inputs.stops),
    segmentLoads(inputs.seats.length, tickets, gone),
    stationsOf(stops),
  );
}

/** Whether some controls can go on as they are, with what the departure has sold now. */
export function suitsSales(now: DepartureNow & DepartureInputs, made: Made): boolean {
  const controls = carryControls(made.controls, made.inputs, now);
  return fitsSales(
    now.tickets,
    controls,
    firstComeControls(now).sold,
    isReleasedBy(controls, now.daysBefore ?? Infinity),
  );
}

/** Whether what was told can stand. A ticket that had sold past its limit must not sell again what is refunded. */
export function stillHolds(occasion: Occasion, told: Made): boolean {
  const now = departureUnder(occasion, told);
  return (
    suitsSales(now, told) &&
    keepsLimits(carryControls(told.controls, told.inputs, now), firstComeControls(now))
  );
}

export function offerUnderPlan(occasion: Occasion, plan: StoredPlan): Derived {
  const now = departureUnder(occasion, plan);
  const { controls, cuts } = fitControls(
    {
      ...plan,
      isRigid: Boolean(plan.terms.selling.rigid),
      hasLapsed: hasLapsed(plan, occasion.today),
      isReleased: isReleasedBy(plan.controls, now.daysBefore ?? Infinity),
    },
    now,
  );
  const [date, own] = [lapseDateOf(plan), firstComeControls(now)];
  const lapse = date && hasWorkedOutCeilings(controls, own) ? { date, ceilings: own.ceilings } : null;
  if (cuts.length === 0) return { cut: undefined, lapse };
  const { settings, terms } = plan;
  const inputs = { ...layoutOf(now), ...carryFigures(plan.inputs, now) };
  return {
    cut: {
      inputs,
      controls,
      pool: poolOf(now.tickets, controls),
      settings,
      terms,
      coaches: plan.coaches && occasion.record.trainClass.coaches,
      cuts,
    },
    lapse,
  };
}

export function offerWithoutPlan({ record, date, today }: Occasion, saved: Policy | undefined): Derived {
  const departure = departureOf(record, date ?? undefined, today);
  const limits = limitsInForce(departure, undefined, saved);
  if (!hasLimits(limits) && !departure.inputs.strays) return { cut: undefined, lapse: null };
  const tickets = ticketsIn(departure.inputs);
  const now = { ...departure.inputs, tickets, limits: limitsThatHold(departure.inputs, tickets, limits) };
  const controls = controlsWithoutPlan(now);
  const terms = { ...limits, selling: FIRST_COME.selling };
  const inputs = {
    ...layoutOf(now),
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
  stops,
  tickets,
  seats,
}: DepartureInputs): Pick<DepartureInputs, "stops" | "tickets" | "seats"> {
  return { stops, ...(hasBuckets(tickets) && { tickets }), seats };
}

/** Rigid quotas have no pool. */
function poolOf(tickets: readonly Ticket[], { seatsOnSale, quotas, ceilings }: Controls): number[] {
  const isRigid = areSameNumbers(ceilings, withCheaper(tickets, quotas));
  return segmentLoads(seatsOnSale.length, tickets, quotas).map((load, segment) =>
    isRigid ? 0 : Math.max(0, seatsOnSale[segment]! - load),
  );
}
